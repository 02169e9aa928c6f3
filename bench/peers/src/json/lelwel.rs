//! lelwel.

super::lexer::tokens!({
    #[regex(r"[ \t\r\n]+")]
    Blank,
});

include!(concat!(env!("OUT_DIR"), "/json/generated.rs"));

crate::lossless::lelwel_driver!();
