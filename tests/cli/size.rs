//! Very large input.

use crate::program::Scratch;

fn numeral(depth: usize) -> String {
    format!("{}Z{}", "S(".repeat(depth), ")".repeat(depth))
}

#[test]
fn a_term_a_million_deep_is_read_run_and_printed() {
    let deep = numeral(1_000_000);
    let scratch = Scratch::with("deep.pin", format!("P(r) >< S(x) => r ~ x\nP(r) ~ S({deep})"));
    for engine in ["iam", "fast"] {
        assert!(
            scratch.ok(&format!("run deep.pin --engine {engine}")).out == format!("r ~ {deep}\n")
        );
    }
}

#[test]
fn a_deep_term_goes_through_every_format() {
    let net = format!("r ~ {}\n", numeral(20_000));
    let scratch = Scratch::with("deep.pin", &net);
    for extension in ["xml", "INblobs", "json"] {
        scratch.ok(&format!("convert deep.pin out.{extension}"));
        assert!(scratch.ok(&format!("run out.{extension}")).out == net, "{extension}");
    }
}

#[test]
fn diagnostics_stay_short() {
    let line = format!("r ~ P({},é,é,é,{})", numeral(200_000), numeral(200_000));
    let scratch = Scratch::with("long.pin", line);
    let ran = scratch.run("check long.pin");
    assert!(
        ran.expect(1, &["long.pin:1:600013", "é,é,é,S(S("]).err.len() < 2000,
        "{}",
        ran.err.len()
    );
    scratch.write("many.pin", "r ~ )\nA >< B\n".repeat(5000));
    assert!(scratch.run("check many.pin").expect(1, &["more problems"]).err.len() < 50_000);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.pin")).unwrap().set_len((512 << 20) + 1).unwrap();
    scratch.run("run huge.pin").expect(1, &["larger than 512 MiB"]);
}
