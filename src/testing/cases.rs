//! The programs in `tests/cases`, each headed by what it must give.

use std::fs;
use std::path::{Path, PathBuf};

use crate::formats::pin;
use crate::program::{Limits, Outcome, Status};

#[derive(Clone, Debug)]
pub struct Case {
    /// The file's name.
    pub name: String,
    pub text: String,
    pub expect: Expect,
    /// What the run must end with, in Pin unless the case is a term.
    pub result: Option<String>,
    /// Words that the error must contain.
    pub mentions: Vec<String>,
}

/// How a run ends, and after how many interactions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expect {
    Normal(u64),
    Stuck(u64),
    Limit(u64),
    Error { line: usize },
}

/// The files of a folder that have an `expect:` line, in order of name.
pub fn cases(folder: &str) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let mut cases: Vec<_> = files.filter_map(Case::read).collect();
    cases.sort_by(|a, b| a.name.cmp(&b.name));
    assert!(!cases.is_empty(), "no cases in {}", folder.display());
    cases
}

impl Case {
    fn read(path: PathBuf) -> Option<Self> {
        let text = fs::read_to_string(&path).unwrap();
        let header = |key: &'static str| {
            let values = text.lines().filter_map(move |line| line.strip_prefix(key));
            values.map(|value| value.trim().to_owned())
        };
        let expect = header("// expect:").next()?;
        let expect = match expect.split_whitespace().collect::<Vec<_>>()[..] {
            ["normal", "after", count] => Expect::Normal(count.parse().unwrap()),
            ["stuck", "after", count] => Expect::Stuck(count.parse().unwrap()),
            ["limit", "after", count] => Expect::Limit(count.parse().unwrap()),
            ["error", "at", "line", line] => Expect::Error { line: line.parse().unwrap() },
            _ => panic!("{}: cannot expect `{expect}`", path.display()),
        };
        let (result, mentions) = (header("// result:").next(), header("// mentions:").collect());
        let name = path.file_name()?.to_string_lossy().into_owned();
        Some(Self { name, text, expect, result, mentions })
    }

    pub fn limits(&self) -> Limits {
        match self.expect {
            Expect::Limit(steps) => Limits { steps, ..Limits::default() },
            _ => Limits::default(),
        }
    }

    #[track_caller]
    pub fn assert_outcome(&self, outcome: &Outcome) {
        let name = &self.name;
        let ending = match outcome.status {
            Status::Normal => Expect::Normal(outcome.interactions),
            Status::Stuck => Expect::Stuck(outcome.interactions),
            Status::StepLimit => Expect::Limit(outcome.interactions),
            status => panic!("{name} ended with {status:?}"),
        };
        let net = outcome.net.as_ref().unwrap();
        if let Some(result) = &self.result {
            let is_right = net.is_isomorphic(&pin::parse_net(result).unwrap());
            assert!(is_right, "{name} gave `{}`, not `{result}`", pin::print_net(net));
        }
        assert_eq!(ending, self.expect, "{name}");
    }
}
