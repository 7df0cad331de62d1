//! report.html. The page draws itself from the JSON within it.

use serde_json::{Value, json};

/// The name that the page is written under.
pub const PAGE: &str = "report.html";

const FRAME: &str = include_str!("../page/page.html");
const STYLE: &str = include_str!("../page/page.css");
const SCRIPT: &str = concat!(
    include_str!("../page/common.js"),
    include_str!("../page/rules.js"),
    include_str!("../page/programme.js"),
    include_str!("../page/retiming.js"),
    include_str!("../page/timeline.js"),
    include_str!("../page/figures.js"),
    include_str!("../page/controls.js"),
);

/// Each side is its `GetPlanResponse` as JSON, and must have a plan.
pub fn page(airline: Option<Value>, provider: Option<Value>) -> String {
    // With no `<` left, no name in the data can end its script element.
    let data =
        json!({ "airline": airline, "provider": provider }).to_string().replace('<', "\\u003c");
    FRAME
        .replacen("/*STYLE*/", STYLE, 1)
        .replacen("/*SCRIPT*/", SCRIPT, 1)
        .replacen("/*DATA*/", &data, 1)
}
