//! Every sample and module gives its result.

use super::*;
use crate::program::Status;
use crate::testing::{assert_gives, checked, program, run};

fn text(name: &str) -> &'static str {
    SAMPLES.iter().find(|sample| sample.name == name).unwrap().text
}

#[test]
fn no_sample_or_module_has_a_diagnostic() {
    for sample in SAMPLES {
        let checked = crate::program::check(&sample.document(), &Bundled);
        assert_eq!(checked.diagnostics, [], "{}", sample.name);
    }
    let imports = MODULES.iter().map(|module| format!("import {}\n", module.name));
    for text in imports.clone().chain([imports.collect()]) {
        assert_eq!(checked(&text).diagnostics, [], "{text}");
    }
}

macro_rules! give {
    ($($test:ident: $text:expr => $result:literal, $count:literal;)*) => {
        $(#[test] fn $test() { assert_gives($text, $result, $count); })*
    };
}

give! {
    append: text("append") => "r ~ [A,B,C]", 3;
    addition: text("addition") => "r ~ S(S(S(S(S(Z)))))", 4;
    multiplication: text("multiplication") => "r ~ S(S(S(S(S(S(Z))))))", 23;
    difference_integers: text("difference-integers") => "r ~ I(S(x),x)", 4;
    ackermann: text("ackermann") => "r ~ S(S(S(S(S(S(S(Z)))))))", 81;
    combinators: text("combinators") => "r ~ γ(γ(x,x),γ(y,y))", 10;
    maybe: text("maybe") => "found ~ Just(B), skipped ~ Nothing", 10;
    map: text("map") => "r ~ [11,12,13]", 15;
    sk: text("sk") => "r ~ X", 9;
    merge_sort: text("merge-sort") => "r ~ [1,2,3,4]", 30;
    search_tree: text("search-tree")
        => "r ~ Node(Node(Leaf,2,Node(Leaf,3,Leaf)),4,Node(Leaf,6,Leaf))", 13;
    proof_net: text("proof-net")
        => "premise ~ Par(Par(a,b),c), conclusion ~ Tensor(b,Tensor(c,a))", 3;
    fibonacci: text("fibonacci") => "r ~ 8", 37;
    church: text("church") => "r ~ Lam(x,x,End)", 383;
    // Without the main net, the last named net runs.
    church_large: text("church").split("\nThree App").next().unwrap()
        => "r ~ Lam(x,x,End)", 20_211;

    module_naturals: "import naturals
FromInt(a) ~ 3, FromInt(b) ~ 4, Mul(p,a) ~ b, Sub(ToInt(r,0),p) ~ S(S(Z)), Pred(s) ~ Z"
        => "r ~ 10, s ~ Z", 67;
    module_arith: "import arith
Plus(Times(Minus(Divide(Negate(r),4),1),7),1) ~ 2, Remainder(Less(Equal(s,1),2),3) ~ 7"
        => "r ~ -5, s ~ 1", 8;
    module_lists: "import lists\nimport arith
Range(Map(Reverse(Append(Dup(r,Dup(Sum(s,0),Length(n,0))),[0]),[]),Lam(Times(y,2),y)),3) ~ 1"
        => "r ~ [6,4,2,0], s ~ 12, n ~ 4", 70;
    module_lambda: "import lambda\nIdentity i; Constant k; Compose App(App(r,B),A),k,i"
        => "r ~ A", 5;
    module_maybe: "import maybe\nimport arith
Bind(Plus(OrElse(r,0),1)) ~ Nothing, Bind(Plus(s,1)) ~ Just(2), OrElse(t,0) ~ Just(A)"
        => "r ~ 0, s ~ 3, t ~ A", 8;
    module_combinators: "import combinators\nDup(r,Con(a,b)) ~ Con(Eps,Eps)"
        => "r ~ Con(Eps,Eps), a ~ Eps, b ~ Eps", 4;
}

#[test]
fn the_turnstile_comes_round_every_three_steps() {
    let (_, start) = program(text("turnstile"));
    for steps in 1..7 {
        let (outcome, _) = run(text("turnstile"), "", steps);
        assert_eq!(outcome.status, Status::StepLimit);
        assert_eq!(outcome.net.unwrap().is_isomorphic(&start.net), steps % 3 == 0);
    }
}

#[test]
fn factorial_asks_and_answers() {
    let (outcome, output) = run(text("factorial"), "5\n", 1000);
    assert_eq!((output.as_str(), outcome.agents, outcome.interactions), ("n? 120\n", 0, 29));
}

#[test]
fn the_io_module_reads_prints_and_draws() {
    let text = "import io
ReadChar(ReadChar(EraseInStream,e),PrintChar(EraseOutStream,OutStream)) ~ InStream, Random(r) ~ 1";
    let (outcome, output) = run(text, "λ", 100);
    assert_eq!(output, "λ");
    assert!(outcome.net.unwrap().is_isomorphic(&pin::parse_net("e ~ -1, r ~ 0").unwrap()));
}
