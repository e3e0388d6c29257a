//! Lamagraph's JSON: one net, as agents with named ports and edges between them.
//!
//! It has no free ports, so a port without an edge is one, under the port's label.

mod read;
#[cfg(test)]
mod tests;
mod write;

use std::borrow::Cow;

pub use read::read;
use serde::{Deserialize, Serialize};
pub use write::write;

use crate::net::{INT_MAX, INT_MIN};

// Text is borrowed from the file where it can be, which also tells where it stands.

#[derive(Deserialize)]
#[serde(expecting = "an object with `agents` and `edges`")]
struct File<'a> {
    #[serde(borrow)]
    agents: Vec<Agent<'a>>,
    edges: Vec<Edge<'a>>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", expecting = "an agent")]
struct Agent<'a> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    #[serde(borrow)]
    label: Cow<'a, str>,
    principal_port: AgentPort<'a>,
    auxiliary_ports: Vec<AgentPort<'a>>,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a port")]
struct AgentPort<'a> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", expecting = "an edge")]
struct Edge<'a> {
    #[serde(skip_deserializing)]
    id: String,
    #[serde(borrow)]
    source: Cow<'a, str>,
    #[serde(borrow)]
    source_port: Cow<'a, str>,
    #[serde(borrow)]
    target: Cow<'a, str>,
    #[serde(borrow)]
    target_port: Cow<'a, str>,
    active_pair: Option<bool>,
}

/// The integer that an agent stands for: it has no auxiliary ports, and a plain numeral for a label.
fn integer(label: &str, arity: usize) -> Option<i64> {
    let value: i64 = label.parse().ok()?;
    (arity == 0 && (INT_MIN..=INT_MAX).contains(&value) && value.to_string() == label)
        .then_some(value)
}
