//! Generic rules.

use super::*;
use crate::document::{Document, ItemId, ItemKind};

#[test]
fn an_integer_is_an_agent_of_arity_zero() {
    assert_gives("import copy\nDup(a,b) ~ [7], Eps ~ 8", "a ~ [7], b ~ [7]", 4);
    assert_gives("Id(r) >< x => r ~ x\nId(r) ~ 5", "r ~ 5", 1);
}

#[test]
fn what_a_bundle_reaches_is_made_once_for_each_port() {
    let wrap = "Wrap(r) >< ANY([x]) => r ~ ANY([y]), y' ~ Box(Tag,x')\n";
    assert_gives(&format!("{wrap}Wrap(r) ~ P(a,b)"), "r ~ P(Box(Tag,a),Box(Tag,b))", 1);
    assert_gives(&format!("{wrap}Wrap(r) ~ Z"), "r ~ Z", 1);
    let boxed = "Two a,b : a ~ L, b ~ R\nF(r) >< ANY([x]) => r ~ ANY([y]), Two x',y'\n";
    assert_gives(&format!("{boxed}F(r) ~ P(a,b)"), "r ~ P(R,R), a ~ L, b ~ L", 1);
}

#[test]
fn the_names_of_a_range_keep_clear_of_the_rule_s_own() {
    assert_gives("F(x1) >< ANY([x]) => x1 ~ ANY([x])\nF(r) ~ P(a,b)", "r ~ P(a,b)", 1);
}

#[test]
fn any_must_be_used_as_it_was_matched() {
    refused("F(r) >< ANY(x) => r ~ ANY(x,Z)", "ANY", "other ports");
    refused("F(r) >< ANY([x]) => r ~ x'", "r", "a whole range leads to one port");
    refused("ANY(x) >< ANY(x)", "ANY", "both agents");
}

#[test]
fn an_overlap_is_reported_once_and_leaves_no_rule() {
    let left = "L(r) >< ANY(x) => r ~ x\n";
    let warning = warned(&format!("{left}R(r) >< ANY(x) => r ~ x"), "R", "`L ⋈ ANY` and `R ⋈ ANY`");
    assert_eq!(warning.related.len(), 1);
    assert_eq!(marked(&format!("{left}R(r) >< ANY(x) => r ~ x\nL(x) >< R(x)")), []);
    warned("W(r) >< ANY(x) => r ~ J(x)", "W", "both ways");
    let checked = checked("W(r) >< ANY(x) => r ~ J(x)");
    let id = checked.symbol_named("W").unwrap().id;
    assert!(checked.program().unwrap().rule_for(id, id).is_none());
}

#[test]
fn a_preview_is_the_ordinary_rule() {
    let checked = checked("Skip >< ANY(r,[x]) => No ~ r, Eps ~ x'\nsymbol F(a,b,c)");
    let preview = ItemKind::Rule(checked.preview(ItemId(0), "F").unwrap());
    let expected: Document = pin::parse("Skip >< F(r,x1,x2) => No ~ r, Eps ~ x1, Eps ~ x2").0;
    assert!(preview.is_equivalent(&expected.items()[0].kind));
    assert_eq!(checked.preview(ItemId(0), "No"), None);
}

#[test]
fn a_table_past_the_limit_is_refused() {
    let ports = (0..4000).map(|n| format!("p{n}")).collect::<Vec<_>>().join(",");
    let rule = |n| format!("F{n}(r) >< ANY([x]) => r ~ ANY([x])\n");
    let found =
        marked(&format!("symbol Wide({ports})\n{}", (0..400).map(rule).collect::<String>()));
    assert!(found.iter().any(|(_, it)| it.message.contains("past the limit")));
}
