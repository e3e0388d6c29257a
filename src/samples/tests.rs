//! Every sample and module gives its result.

use super::*;
use crate::testing::checked;

#[test]
fn no_sample_or_module_has_a_diagnostic() {
    let imports = MODULES.iter().map(|module| format!("import {}\n", module.name));
    let texts = SAMPLES.iter().map(|sample| sample.text.to_owned());
    for text in texts.chain(imports.clone()).chain([imports.collect()]) {
        assert_eq!(checked(&text).diagnostics, [], "in:\n{text}");
    }
}
