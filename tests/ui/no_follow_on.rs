// Each grammar has one mistake, and the code that uses its parser adds no error.

mod conflict {
    ll1::ll1_grammar! {
        sum: u32 -> a:sum "+" b:one { a + b } | one;
        pub one: u32 -> "1" { 1 };
    }
}

mod syntax {
    ll1::ll1_grammar!("list -> item ~ \"x\"; item -> \"y\";");
}

fn main() -> Result<(), ll1::Error> {
    let total: u32 = conflict::parse("1 + 1")? + conflict::parse_one("1")?;
    println!("{total} {}", conflict::tree("1"));
    syntax::parse_list("y x")?.root().name();
    let _ = syntax::tree("y").root().kind() == syntax::SyntaxKind::Item;
    Ok(())
}
