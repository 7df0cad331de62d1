//! report.html. The page draws itself from the JSON within it.

use std::path::Path;

use serde_json::Value;
use tailpact_proto::airline::v1 as airline;

/// The name that the page is written under.
pub const PAGE: &str = "report.html";

const FRAME: &str = include_str!("../page/page.html");
const STYLE: &str = include_str!("../page/page.css");
const SCRIPT: &str = concat!(
    include_str!("../page/common.js"),
    include_str!("../page/rules.js"),
    include_str!("../page/programme.js"),
    include_str!("../page/retiming.js"),
    include_str!("../page/book.js"),
    include_str!("../page/replan.js"),
    include_str!("../page/timeline.js"),
    include_str!("../page/figures.js"),
    include_str!("../page/summary.js"),
    include_str!("../page/controls.js"),
);

/// Each side is its `GetPlanResponse` as JSON, and must have a plan.
pub fn page(airline: Option<Value>, provider: Option<Value>) -> String {
    // `json!` would copy both sides.
    let sides = Value::from_iter([("airline", airline), ("provider", provider)]);
    // With no `<` left, no name in the data can end its script element.
    let data = sides.to_string().replace('<', "\\u003c");
    FRAME
        .replacen("/*STYLE*/", STYLE, 1)
        .replacen("/*SCRIPT*/", SCRIPT, 1)
        .replacen("/*DATA*/", &data, 1)
}

/// The page shows only the costs of the told-once plan, whose flights would make it half as large again.
#[doc(hidden)]
pub fn trim_for_page(books: &mut airline::GetPlanResponse) {
    if let Some(plan) = &mut books.told_once {
        *plan = airline::Plan { costs: plan.costs, ..Default::default() };
    }
}

/// What a case is called: its `stated` name, or else that of its `folder`, which may be one company's.
pub fn case_name(stated: &str, folder: &Path) -> String {
    if !stated.is_empty() {
        return stated.to_owned();
    }
    let folder = folder.canonicalize().unwrap_or_default();
    let mut names = folder.iter().rev().map(|name| name.to_string_lossy());
    names.find(|name| !["airline", "provider"].contains(&&**name)).unwrap_or_default().into_owned()
}
