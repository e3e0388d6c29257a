//! Files whose commands `run` carries out.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::program::{Ran, Scratch, files_in, own, say_skipped};

#[test]
fn an_inpla_script_prints_what_inpla_prints() {
    let scratch = Scratch::new();
    let [script, expected] =
        ["in", "out"].map(|it| scratch.copy(&own(&format!("tests/cases/inpla/tour.{it}"))));
    for engine in ["iam", "fast"] {
        assert_eq!(
            scratch.ok(&format!("run {script} --engine {engine}")).out,
            scratch.read(&expected)
        );
    }
    scratch.run("convert tour.in tour.pin").expect(0, &["left out"]);
    scratch.ok("check tour.pin");
}

/// `PINLACE_INPLA` names a checkout of Inpla in which `inpla` has been built.
#[test]
fn inplas_samples_print_what_inpla_prints() {
    let Some(checkout) = std::env::var_os("PINLACE_INPLA").map(PathBuf::from) else {
        return say_skipped("comparing with Inpla needs PINLACE_INPLA");
    };
    let (mut pending, mut compared) = (vec![checkout.join("sample")], 0);
    while let Some(path) = pending.pop() {
        // The process networks never end.
        if path.is_dir() && !path.ends_with("process_networks") {
            pending.extend(files_in(&path));
        } else if path.extension().is_some_and(|extension| extension == "in") {
            let theirs = printed(&checkout.join("inpla"), "-f", &path);
            let ours = printed(Path::new(env!("CARGO_BIN_EXE_pinlace")), "run", &path);
            assert!(
                ours == theirs,
                "{}:\n{ours:.500}\nbut Inpla prints\n{theirs:.500}",
                path.display()
            );
            compared += 1;
        }
    }
    assert!(compared > 20);
}

/// Without Inpla's banner and timings, and without the numbers if they are random.
fn printed(program: &Path, verb: &str, script: &Path) -> String {
    let ran = Ran::from(
        Command::new(program).arg(verb).arg(script).stdin(Stdio::null()).output().unwrap(),
    );
    let is_aside = |line: &&str| {
        line.starts_with("Inpla ") || (line.starts_with('(') && line.contains(" interactions"))
    };
    let mut text = ran.out.lines().filter(|line| !is_aside(line)).collect::<Vec<_>>().join("\n");
    if std::fs::read_to_string(script).unwrap().contains("rand") {
        text.retain(|c| !c.is_ascii_digit());
    }
    text
}
