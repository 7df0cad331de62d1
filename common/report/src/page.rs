//! report.html. The page draws itself from the JSON within it.

use std::path::Path;

use serde_json::{Value, json};
use tailpact_proto::airline::v1 as airline;
use tailpact_shared_model::CostKind;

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
    include_str!("../page/sheets.js"),
    include_str!("../page/replan.js"),
    include_str!("../page/timeline.js"),
    include_str!("../page/payroll.js"),
    include_str!("../page/figures.js"),
    include_str!("../page/summary.js"),
    include_str!("../page/controls.js"),
);

/// Each side is its `GetPlanResponse` as JSON, and must have a plan.
pub fn page(airline: Option<Value>, provider: Option<Value>) -> String {
    let kinds = airline.is_some().then(cost_kinds);
    // `json!` would copy both sides.
    let sides =
        Value::from_iter([("airline", airline), ("provider", provider), ("cost_kinds", kinds)]);
    // With no `<` left, no name in the data can end its script element.
    let data = sides.to_string().replace('<', "\\u003c");
    FRAME
        .replacen("/*STYLE*/", STYLE, 1)
        .replacen("/*SCRIPT*/", SCRIPT, 1)
        .replacen("/*DATA*/", &data, 1)
}

/// The parts of the airline's cost, for the page's totals.
fn cost_kinds() -> Value {
    let entry = |kind: &CostKind| {
        let label = kind.label().to_lowercase();
        json!({"key": kind.key(), "label": label, "always": kind.is_always_shown()})
    };
    CostKind::ALL.iter().map(entry).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_page_with_the_airlines_side_lists_its_kinds_of_cost() {
        let (airlines, providers) = (page(Some(json!({})), None), page(None, Some(json!({}))));
        for kind in CostKind::ALL {
            let entry = format!(r#""key":"{}""#, kind.key());
            assert!(airlines.contains(&entry) && !providers.contains(&entry), "{entry}");
        }
    }
}
