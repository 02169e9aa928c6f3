//! Generates the parser into `$OUT_DIR/script.rs`.

fn main() {
    ll1_codegen::Build::new().file("src/script.ll1").run();
}
