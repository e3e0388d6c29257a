//! An element whose attributes have been checked, and their values.

use std::str::FromStr;

use kurbo::Point;

use super::text::decode;
use crate::formats::markup::Part;
use crate::formats::wiring::MAX_COORDINATE;
use crate::formats::{ReadError, pin};
use crate::net::{Expr, Name};

pub type Result<T> = std::result::Result<T, ReadError>;

#[derive(Clone, Copy)]
pub struct Element<'t>(pub Part<'t>);

impl<'t> Element<'t> {
    /// An element that may have these attributes and any children. A misspelt attribute is
    /// refused, since ignoring it would change the net. Those of other namespaces are not ours.
    pub fn with(part: Part<'t>, attributes: &[&str]) -> Result<Self> {
        let is_unknown = |it: &Part| !it.has_prefix() && !attributes.contains(&it.name());
        if let Some(unknown) = part.attributes().find(is_unknown) {
            let message = format!("`<{}>` has no attribute `{}`", part.name(), unknown.name());
            let help = match attributes {
                [] => "remove it".to_owned(),
                _ => format!("it may have {}", listed(attributes)),
            };
            return Err(ReadError::at(unknown.span(), message, help));
        }
        if !matches!(part.name(), "text" | "comment" | "unparsed")
            && !part.value().trim().is_empty()
        {
            let message = format!("`<{}>` can't hold text", part.name());
            return Err(ReadError::at(part.head(), message, "values go in attributes"));
        }
        Ok(Self(part))
    }

    /// The same, but without children.
    pub fn leaf(part: Part<'t>, attributes: &[&str]) -> Result<Self> {
        let element = Self::with(part, attributes)?;
        element.only(&[])?;
        Ok(element)
    }

    /// Refuses children other than these.
    pub fn only(self, children: &[&str]) -> Result<Self> {
        let Some(unknown) = self.0.children().find(|it| !children.contains(&it.name())) else {
            return Ok(self);
        };
        let message = format!("`<{}>` can't hold `<{}>`", self.0.name(), unknown.name());
        let help = match children {
            [] => "it holds no elements".to_owned(),
            _ => format!("it may hold {}", listed(children)),
        };
        Err(ReadError::at(unknown.head(), message, help))
    }

    pub fn all(self, name: &str) -> impl Iterator<Item = Part<'t>> {
        self.0.children().filter(move |child| child.name() == name)
    }

    /// The child of this name, of which there may be one.
    pub fn child(self, name: &str) -> Result<Option<Part<'t>>> {
        let mut found = self.all(name);
        match (found.next(), found.next()) {
            (_, Some(second)) => {
                let message = format!("`<{}>` has a second `<{name}>`", self.0.name());
                Err(ReadError::at(second.head(), message, "keep one"))
            }
            (first, None) => Ok(first),
        }
    }

    /// The `name` of each child of this kind.
    pub fn names(self, child: &str) -> Result<Vec<Name>> {
        self.all(child).map(|part| Self::leaf(part, &["name"])?.need("name")?.name()).collect()
    }

    pub fn get(self, name: &str) -> Option<Value<'t>> {
        self.0.attributes().find(|it| it.name() == name && !it.has_prefix()).map(Value)
    }

    pub fn need(self, name: &str) -> Result<Value<'t>> {
        self.get(name).ok_or_else(|| self.lacks(&format!("`{name}`")))
    }

    /// The value of an attribute that may be absent.
    pub fn maybe<T>(self, name: &str, read: fn(Value<'t>) -> Result<T>) -> Result<Option<T>> {
        self.get(name).map(read).transpose()
    }

    /// Which of these attributes it has; it must have just one.
    pub fn one_of(self, names: &[&str]) -> Result<Value<'t>> {
        let mut found = names.iter().filter_map(|name| self.get(name));
        match (found.next(), found.next()) {
            (Some(value), None) => Ok(value),
            _ => Err(self.lacks(&format!("exactly one of {}", listed(names)))),
        }
    }

    pub fn lacks(self, what: &str) -> ReadError {
        let message = format!("`<{}>` needs {what}", self.0.name());
        ReadError::at(self.0.head(), message, "the manual's page on formats lists every element")
    }
}

/// An attribute, or an element that holds text.
#[derive(Clone, Copy)]
pub struct Value<'t>(pub Part<'t>);

impl Value<'_> {
    pub fn text(self) -> String {
        decode(self.0.value()).into_owned()
    }

    pub fn name(self) -> Result<Name> {
        Ok(decode(self.0.value()).into())
    }

    pub fn parsed<T: FromStr>(self, expected: &str) -> Result<T> {
        self.0.value().trim().parse().map_err(|_| self.is_not(expected))
    }

    pub fn count(self) -> Result<u32> {
        self.parsed("a whole number from 0")
    }

    pub fn flag(self) -> Result<bool> {
        self.choice(&[("true", true), ("false", false), ("1", true), ("0", false)])
    }

    pub fn choice<T: Clone>(self, choices: &[(&str, T)]) -> Result<T> {
        let chosen = choices.iter().find(|(name, _)| *name == self.0.value().trim());
        chosen.map(|(_, value)| value.clone()).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
            self.is_not(&format!("one of {}", listed(&names)))
        })
    }

    pub fn coordinate(self) -> Result<f64> {
        coordinate(self.0.value())
            .ok_or_else(|| self.is_not("a number such as -12.5, within ±1e12"))
    }

    pub fn points(self) -> Result<Vec<Point>> {
        let point = |pair: &str| {
            let (x, y) = pair.split_once(',')?;
            Some(Point::new(coordinate(x)?, coordinate(y)?))
        };
        let points: Option<_> = self.0.value().split_whitespace().map(point).collect();
        points.ok_or_else(|| self.is_not("a list of points such as `10,20 30,-5.5`"))
    }

    pub fn expr(self) -> Result<Expr> {
        pin::parse_expr(&self.text())
            .map_err(|error| ReadError::at(self.0.span(), error.message, error.help))
    }

    pub fn is_not(self, expected: &str) -> ReadError {
        let name = self.0.name();
        let help = format!("`{name}` is {expected}");
        ReadError::at(self.0.span(), format!("`{name}` can't have this value"), help)
    }
}

fn coordinate(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.abs() <= MAX_COORDINATE)
}

fn listed(names: &[&str]) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
