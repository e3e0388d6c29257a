//! Whether a rule between a symbol and itself gives the same net with the two agents swapped.

use rustc_hash::FxHashMap;

use super::{Branch, Rule};
use crate::net::{BinaryOp, Expr, Label, Name, Net};

type Renaming<'a> = FxHashMap<&'a Name, &'a Name>;

pub(super) fn is_symmetric(rule: &Rule) -> bool {
    let [left, right] = &rule.pair;
    let ports = left.ports.iter().zip(&right.ports);
    if ports.clone().any(|(a, b)| a.is_int != b.is_int) {
        return false;
    }
    let names = ports.map(|(a, b)| (&a.name, &b.name)).chain(left.value.iter().zip(&right.value));
    let swap: Renaming = names.flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    let rename = |names| rule.branches.iter().map(|branch| Renamed::new(branch, names)).collect();
    let keep = Renaming::default();
    let (plain, mut swapped): (Vec<_>, Vec<_>) = (rename(&keep), rename(&swap));
    for (index, branch) in plain.iter().enumerate() {
        // `a < b` and `b < a` never both hold, so their order does not matter.
        if let Some([this, next]) = swapped.get_mut(index..index + 2)
            && let Some(Expr::Binary(BinaryOp::Less, a, b)) = &this.guard
            && next.guard == Some(Expr::Binary(BinaryOp::Less, b.clone(), a.clone()))
            && next.guard == branch.guard
        {
            std::mem::swap(this, next);
        }
    }
    plain
        .iter()
        .zip(&swapped)
        .all(|(a, b)| a.guard == b.guard && a.bindings == b.bindings && a.net.is_isomorphic(&b.net))
}

struct Renamed {
    guard: Option<Expr>,
    bindings: Vec<Expr>,
    net: Net,
}

impl Renamed {
    fn new(branch: &Branch, names: &Renaming) -> Self {
        let name = |name: &Name| (*names.get(name).unwrap_or(&name)).clone();
        let expr = |expr: &Expr| canonical(expr.substitute(&mut |old| Expr::Variable(name(old))));
        let mut net = (*branch.net).clone();
        for id in branch.net.nodes() {
            match branch.net.label(id) {
                Label::Free(old) => net.relabel(id, Label::Free(name(old)), 1),
                Label::Expr(old) => net.relabel(id, Label::Expr(expr(old).into()), 1),
                _ => {}
            }
        }
        let bindings = branch.bindings.iter().map(|(_, value)| expr(value)).collect();
        Self { guard: branch.guard.as_ref().map(expr), bindings, net }
    }
}

/// One spelling for `a+b` and `b+a`, and for `a < b` and `b > a`.
fn canonical(expr: Expr) -> Expr {
    use BinaryOp::*;
    let inner = |expr: Box<Expr>| Box::new(canonical(*expr));
    match expr {
        Expr::Unary(op, operand) => Expr::Unary(op, inner(operand)),
        Expr::Call(builtin, argument) => Expr::Call(builtin, argument.map(inner)),
        Expr::Binary(op, a, b) => match (op, inner(a), inner(b)) {
            (Greater, a, b) => Expr::Binary(Less, b, a),
            (GreaterOrEqual, a, b) => Expr::Binary(LessOrEqual, b, a),
            (Add | Multiply | Equal | NotEqual | And | Or, a, b)
                if !a.has_effect() && !b.has_effect() && a.to_string() > b.to_string() =>
            {
                Expr::Binary(op, b, a)
            }
            (_, a, b) => Expr::Binary(op, a, b),
        },
        leaf => leaf,
    }
}
