//! Each command's flags, output and exit status.

use serde_json::json;

use crate::program::{ADDITION, Scratch};

pub const GROWING: &str = "Grow(r) >< Z => r ~ S(w), Grow(w) ~ Z\nGrow(r) ~ Z\n";

#[test]
fn run_prints_the_net_alone_on_standard_output() {
    let scratch = Scratch::with("add.pin", ADDITION);
    let ran = scratch.ok("run add.pin");
    assert_eq!(ran.expect(0, &["3 interactions", "4 agents"]).out, "r ~ S(S(S(Z)))\n");
    let expected =
        json!({"status": "normal", "interactions": 3, "agents": 4, "net": "r ~ S(S(S(Z)))"});
    assert_eq!(scratch.pipe(ADDITION, "run - --json").json(), expected);
    for strategy in ["machine", "breadth", "random --seed 7", "lazy"] {
        assert_eq!(
            scratch.ok(&format!("run add.pin --json --strategy {strategy}")).json(),
            expected
        );
    }
    assert_eq!(scratch.ok("run add.pin --json --strategy weak").json()["interactions"], 1);
}

#[test]
fn the_whole_pipeline_goes_from_xml_to_xml() {
    let scratch = Scratch::with("add.pin", ADDITION);
    scratch.ok("convert add.pin add.xml");
    scratch.run("run add.xml --max-steps 2 -o half.xml").expect(4, &["step limit"]);
    assert_eq!(scratch.ok("run half.xml --json -o result.xml").json()["interactions"], 1);
    let rules = ADDITION.rsplit_once("Add(r,S(Z))").unwrap().0;
    assert_eq!(scratch.ok("convert result.xml -").out, format!("{rules}r ~ S(S(S(Z)))\n"));
    assert_eq!(scratch.ok("run add.xml -o -").out, format!("{rules}r ~ S(S(S(Z)))\n"));
    scratch.ok("run add.pin --max-steps 3");
}

#[test]
fn a_stuck_run_names_the_pair_and_still_writes_its_net() {
    let scratch = Scratch::with("a.pin", "A >< B => C ~ D\nA ~ B");
    scratch.run("run a.pin -o out.pin").expect(3, &["no rule for C ⋈ D"]);
    assert!(scratch.read("out.pin").ends_with("\nC ~ D"));
    let guarded = "F(r,int m) >< (int n) | n > m => r ~ 1\nF(r,5) ~ 0, 0 ~ F(s,Z)";
    scratch
        .pipe(guarded, "run -")
        .expect(3, &["no guard of F ⋈ int holds", "F ⋈ int gets no integer at `m`"]);
    let lazy = "strategy lazy\nF(r) >< (int n) | n > 0 => r ~ n\nF(r) ~ A, F(Z) ~ 1";
    let ran = scratch.pipe(lazy, "run -");
    assert!(!ran.expect(3, &["no rule for"]).err.contains("no guard"));
}

#[test]
fn at_the_memory_limit_only_the_counts_are_printed() {
    let scratch = Scratch::with("grow.pin", GROWING);
    for engine in ["iam", "fast"] {
        let ran = scratch
            .run(&format!("run grow.pin --engine {engine} --max-memory 4M --json -o out.xml"));
        let json = ran.expect(4, &["memory limit", "out.xml was not written"]).json();
        assert!(
            json["status"] == "limit"
                && json.get("net").is_none()
                && json["agents"].as_u64() > Some(1000)
        );
        assert!(!scratch.path("out.xml").exists());
    }
}

#[test]
fn a_net_is_chosen_by_name() {
    let scratch = Scratch::with("a.pin", "One r : r ~ S(Z)\nTwo r : r ~ S(x), One x\n");
    assert_eq!(scratch.ok("run a.pin").out, "r ~ S(S(Z))\n");
    assert_eq!(scratch.ok("run a.pin --net One").out, "r ~ S(Z)\n");
    scratch.run("run a.pin --net Three").expect(1, &["no net called `Three`", "One, Two"]);
    scratch.ok("convert a.pin one.json --net One");
    scratch.ok("convert a.pin two.json");
    assert_eq!(
        scratch.ok("run one.json").out + &scratch.ok("run two.json").out,
        "r ~ S(Z)\nr ~ S(S(Z))\n"
    );
    scratch.pipe("A >< B", "run -").expect(1, &["no net to run"]);
}

#[test]
fn a_failed_run_points_at_its_rule() {
    let scratch = Scratch::with("a.pin", "\nDiv(r) >< (int n) => r ~ (1/n)\nDiv(r) ~ 0");
    for engine in ["iam", "fast"] {
        scratch
            .run(&format!("run a.pin --engine {engine}"))
            .expect(1, &["division by zero", "a.pin:2:1"]);
    }
}

#[test]
fn a_program_reads_and_prints() {
    let scratch = Scratch::with(
        "a.pin",
        "Go(r) >< Z => r ~ m where n = @read_int() m = @print_int(n*2)\nGo(r) ~ Z",
    );
    assert_eq!(scratch.pipe("21\n", "run a.pin").out, "42\nr ~ 42\n");
    let json = scratch.pipe("21\n", "run a.pin --json").json();
    assert_eq!((&json["output"], &json["net"]), (&json!("42"), &json!("r ~ 42")));
}

#[test]
fn check_reports_every_problem_and_strict_counts_warnings() {
    let scratch = Scratch::with("bad.pin", "r ~ S(Z))\ns ~ P(x,x,x)\n");
    scratch
        .run("check bad.pin")
        .expect(1, &["bad.pin:1:9", "bad.pin:2:", "1 | r ~ S(Z))", "2 errors"]);
    scratch.pipe("A ~ B", "check -").expect(0, &["warning: ", "<stdin>:1:1"]);
    scratch.pipe("A ~ B", "check - --strict").expect(1, &["error: "]);
    scratch.pipe(ADDITION, "check - --strict").expect(0, &["no problems"]);
}

#[test]
fn imports_declare_names_and_follow_a_file_to_another_folder() {
    let scratch =
        Scratch::with("src/main.pin", "import \"lib/a.pin\"\nPred(r) ~ succ(zero), n ~ size\n");
    scratch.write("src/lib/a.pin", "import \"b.pin\"\nPred(r) >< succ(x) => r ~ P(x,zero)\n");
    scratch.write("src/lib/b.pin", "symbol zero\nconst size = 3\n");
    let result = scratch.ok("run src/main.pin").out;
    assert_eq!(result, "n ~ 3, r ~ P(`zero`,`zero`)\n");
    scratch.ok("convert src/main.pin moved.xml");
    assert_eq!(scratch.ok("run moved.xml").out, result);
    assert_eq!(
        scratch.ok("convert moved.xml -").out,
        scratch.read("src/main.pin").replace("lib/", "src/lib/")
    );

    scratch.write("src/lib/b.pin", "symbol zero\nA(x) >< B\n");
    scratch.run("check src/main.pin").expect(1, &["b.pin:2:3", "2 | A(x) >< B"]);
    scratch.write("src/lib/b.pin", "import \"../main.pin\"\nimport \"absent.pin\"\nimport \".\"");
    scratch
        .run("check src/main.pin")
        .expect(1, &["b.pin:1:", "b.pin:2:", "no such file", "not an ordinary file"]);
}

#[test]
fn compile_prints_or_writes_code() {
    let scratch = Scratch::with("eps.pin", "Eps >< Eps\nEps ~ Eps");
    let listing = scratch.ok("compile eps.pin --emit iam").out;
    let instructions: Vec<_> = listing
        .lines()
        .map(str::trim)
        .filter(|it| !it.is_empty() && !it.starts_with("//"))
        .collect();
    let papers = "enter, mkAgent 0 Eps, ldc 0, mkAgent 0 Eps, ldc 0, connectPorts, eval, halt, \
                  enter, loadActive Eps, store 0, loadActive Eps, store 0, pop, return";
    assert_eq!(instructions.join(", "), papers);
    assert!(scratch.pipe("Eps >< Eps", "compile - --emit ll0").out.contains("Eps"));
    assert_eq!(scratch.ok("compile eps.pin --emit c -o eps.c").out, "");
    assert!(scratch.read("eps.c").contains("int main("));
}

#[test]
fn trace_prints_a_line_a_step() {
    let scratch = Scratch::with("add.pin", ADDITION);
    let steps = scratch.ok("trace add.pin").out;
    assert_eq!(steps.lines().collect::<Vec<_>>()[2..], ["3\tAdd ⋈ Z\tr ~ S(S(S(Z)))"]);
    assert!(scratch.ok("trace add.pin --instructions").out.contains("connectPorts"));
    assert_eq!(scratch.run("trace add.pin --max-steps 1").expect(4, &[]).out.lines().count(), 1);
}

#[test]
fn fmt_rewrites_in_place_and_keeps_line_ends() {
    let scratch = Scratch::with("a.pin", "A(x)⋈B⇒x∼C // why\r\nr~C\r\n");
    scratch.run("fmt a.pin --check").expect(1, &["a.pin:1:5"]);
    scratch.ok("fmt a.pin");
    assert_eq!(scratch.read("a.pin"), "A(x) >< B => x ~ C // why\r\nr ~ C\r\n");
    scratch.ok("fmt a.pin --check");
    assert_eq!(scratch.pipe("r~C", "fmt -").out, "r ~ C\n");
    scratch.write("b.pin", "r~(");
    scratch.run("fmt b.pin").expect(1, &["b.pin:1:3"]);
    assert_eq!(scratch.read("b.pin"), "r~(");
}

#[test]
fn wrong_usage_and_bad_input_have_their_own_statuses() {
    let scratch = Scratch::with("add.pin", ADDITION);
    for line in [
        "run",
        "rnu",
        "run add.pin --engine slow",
        "run add.pin --threads 0",
        "run add.pin --max-memory lots",
        "run add.pin --json -o -",
        "run add.pin -o out.doc",
        "run add.pin --to xml",
        "convert add.pin out.in",
        "compile add.pin",
    ] {
        assert_eq!(scratch.run(line).expect(2, &["error: "]).out, "", "{line}");
    }
    scratch.run("run absent.pin").expect(1, &["cannot read absent.pin"]);
    scratch.run("run .").expect(1, &["folder"]);
    scratch.run("convert add.pin absent/out.xml").expect(1, &["there is no folder absent"]);
}

#[test]
fn every_command_has_help_with_an_example_and_is_completed() {
    let scratch = Scratch::new();
    let completions = scratch.ok("completions bash").out;
    for command in ["", "run", "check", "convert", "compile", "trace", "fmt", "repl", "completions"]
    {
        let help = scratch.ok(&format!("{command} --help")).out;
        assert!(help.contains("Example") && completions.contains(command), "{command}");
    }
}
