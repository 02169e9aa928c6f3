//! lelwel.

super::lexer::tokens!({
    #[regex(r"[ \t\r\n]+")]
    Blank,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
});

include!(concat!(env!("OUT_DIR"), "/script/generated.rs"));

crate::lossless::lelwel_driver!();
