//! Programs in Pin, and what checking and running them must give.

mod diagnostics;
mod generic;
mod manual;
mod structure;
mod types;

use super::*;
use crate::document::{Cause, Diagnostic, Severity};
use crate::formats::{pin, xml};
use crate::samples::Bundled;
use crate::testing::{self, Expect, assert_gives, cases, checked, rewriter};

/// Each diagnostic with the text that it marks.
fn marked(text: &str) -> Vec<(String, Diagnostic)> {
    let (document, map) = pin::parse(text);
    let diagnostics = check(&document, &Bundled).diagnostics.into_iter();
    diagnostics.map(|it| (text[map.locate(it.place).unwrap().range()].to_owned(), it)).collect()
}

/// Asserts that there is just one diagnostic of this severity, where it is, and what it says.
#[track_caller]
fn assert_one(severity: Severity, text: &str, mark: &str, words: &str) -> Diagnostic {
    let mut found = marked(text);
    found.retain(|(_, diagnostic)| diagnostic.severity == severity);
    assert_eq!(found.len(), 1, "{found:#?}");
    let (marked, diagnostic) = found.remove(0);
    assert!(diagnostic.message.contains(words), "{diagnostic:#?}");
    assert_eq!(marked, mark, "{diagnostic:#?}");
    diagnostic
}

#[track_caller]
fn refused(text: &str, mark: &str, words: &str) -> Diagnostic {
    assert_one(Severity::Error, text, mark, words)
}

#[track_caller]
fn warned(text: &str, mark: &str, words: &str) -> Diagnostic {
    accepted(text);
    assert_one(Severity::Warning, text, mark, words)
}

#[track_caller]
fn accepted(text: &str) {
    let checked = checked(text);
    assert!(!checked.has_errors(), "{:#?}", checked.diagnostics);
}

#[test]
fn the_cases_give_their_results_also_after_a_trip_through_xml() {
    for case in cases("core").into_iter().chain(cases("language")) {
        let typed = pin::parse(&case.text).0;
        let saved = xml::write(&typed).0;
        for document in [typed, xml::read(&saved).unwrap().document] {
            let (program, start) = check(&document, &Bundled).start(None).unwrap();
            let steps = case.limits().steps;
            case.assert_outcome(&rewriter::run(&program, &start.net, program.strategy, steps));
        }
    }
}

#[test]
fn the_refused_cases_name_their_line_and_cause() {
    for case in cases("refused") {
        let (document, map) = pin::parse(&case.text);
        let diagnostics = check(&document, &Bundled).diagnostics;
        let error = diagnostics.iter().find(|it| it.severity == Severity::Error).expect(&case.name);
        let start = map.locate(error.place).unwrap().start as usize;
        let line = case.text[..start].matches('\n').count() + 1;
        assert_eq!(Expect::Error { line }, case.expect, "{}", case.name);
        assert!(case.mentions.iter().all(|word| error.message.contains(word)), "{error:?}");
    }
}
