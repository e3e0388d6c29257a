//! The paper's benchmark, for the IAM and the debugger.

use std::sync::Arc;

use pinlace::internals::formats::pin;
use pinlace::internals::program::{self, Program, Start};
use pinlace::internals::samples::Bundled;

const RULES: &str = "Pred(Z) >< Z, Dup(Z,Z) >< Z,
Pred(x) >< S(x), Dup(S(a),S(b)) >< S(Dup(a,b)),
A(r,S(r)) >< Z, A1(Pred(A(S(Z),r)),r) >< Z,
A(A1(S(x),r),r) >< S(x), A1(Dup(Pred(A(r1,r)),A(y,r1)),r) >< S(y)";

/// A(3,n).
pub fn program(n: usize) -> (Arc<Program>, Start) {
    let text = format!("{RULES}\nA({}Z{},r) ~ S(S(S(Z)))", "S(".repeat(n), ")".repeat(n));
    program::check(&pin::parse(&text).0, &Bundled).start(None).expect("the program is sound")
}

/// Where the system tells, which Linux does.
pub fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.map_or("unknown", str::trim).to_owned()
}
