ll1::ll1_grammar!(file = "/no/such/grammar.ll1");

fn main() {
    let _: u32 = parse("1").unwrap() + 1;
}
