//! Runs the two peers that generate their parsers in a build script.

use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    lalrpop::Configuration::new()
        .use_cargo_dir_conventions()
        .emit_rerun_directives(true)
        .process()?;

    for language in ["json", "script"] {
        // `lelwel::build` always writes `$OUT_DIR/generated.rs`, and there are two grammars.
        let folder = PathBuf::from(env::var("OUT_DIR")?).join(language);
        fs::create_dir_all(&folder)?;
        let grammar = format!("src/{language}/grammar.llw");
        println!("cargo::rerun-if-changed={grammar}");
        let folder = folder.to_string_lossy();
        if !lelwel::compile(&grammar, &folder, false, false, 0, false, false)? {
            return Err(format!("lelwel refused {grammar}").into());
        }
    }
    Ok(())
}
