use std::thread;

/// What `source` prints, on a thread with a stack of 2 MiB.
fn run(source: &str) -> Result<Vec<i64>, String> {
    let (source, mut printed) = (source.to_owned(), Vec::new());
    let work = move || super::interpret("t", &source, &mut |v| printed.push(v)).map(|()| printed);
    thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn runs_the_sample() {
    assert_eq!(run(include_str!("../sample.script")).unwrap(), [12, 2, 3, 5, 7, 11, 13, 17, 19]);
}

#[test]
fn keeps_to_precedence_and_scopes() {
    let source = "print 1 - 2 - 3; print -2 * 3 + 10 / (1 + 1); let x = 1;
        if x > 1 { print 0; } else if x == 1 { let x = 5; x = x + 1; print x; } else { print 0; }
        print x;";
    assert_eq!(run(source).unwrap(), [-4, -1, 6, 1]);
}

#[test]
fn says_where_it_fails() {
    assert_eq!(run("\nprint 1 / 0;").unwrap_err(), "error: t:2: division by zero\n");
    assert_eq!(run("x = 1;").unwrap_err(), "error: t:1: no variable is called `x`\n");
    let endless = run("fn f() { if 1 { f(); } } f();");
    assert_eq!(endless.unwrap_err(), "error: t:1: calls nest too deeply\n");
    assert!(run("let 1").unwrap_err().starts_with("error: expected a name, found `1`\n --> t:1:5"));
}

#[test]
fn takes_long_sums_and_limits_nesting() {
    assert_eq!(run(&format!("print 0{};", "+1".repeat(200_000))).unwrap(), [200_000]);
    let shapes: [fn(usize) -> String; 3] = [
        |n| format!("print {}7{};", "(".repeat(n), ")".repeat(n)),
        |n| format!("fn f(x) {{ return x; }} print {}7{};", "f(".repeat(n), ")".repeat(n)),
        |n| format!("{}print 7;{}", "if 1 {".repeat(n), "}".repeat(n)),
    ];
    for nested in shapes {
        assert_eq!(run(&nested(200)).unwrap(), [7]);
        assert!(run(&nested(200_000)).unwrap_err().contains("max_depth"));
    }
}
