//! Numbers as spreadsheets write them.

use super::{Conventions, DecimalMark};

/// "12.0" and "12,00" are 12.
#[inline]
pub(super) fn whole_number(cell: &str, conventions: &Conventions) -> Result<i32, String> {
    cell.parse().or_else(|_| spelled_whole_number(cell, conventions))
}

#[cold]
fn spelled_whole_number(cell: &str, conventions: &Conventions) -> Result<i32, String> {
    let whole = |number: &f64| number.fract() == 0.0 && number.abs() <= f64::from(i32::MAX);
    (number(cell, conventions)?.filter(whole).map(|number| number as i32))
        .ok_or_else(|| format!("{cell:?} is not a whole number written in plain digits"))
}

/// `Ok(None)` if it is no number. "1.000" is one or a thousand, and needs the decimal mark to be set.
pub(super) fn number(cell: &str, conventions: &Conventions) -> Result<Option<f64>, String> {
    let text = with_plain_sign(cell);
    let marks: Vec<(usize, &str)> = text.match_indices(['.', ',']).collect();
    let decimal = match (conventions.decimal_mark, &marks[..]) {
        (Some(DecimalMark::Point), _) | (None, []) => ".",
        (Some(DecimalMark::Comma), _) => ",",
        (None, [(_, mark)]) if ungrouped(&text, mark).is_some() => {
            let setting = conventions.setting("decimal_mark");
            return Err(format!("{cell:?} may have decimals or thousands; set {setting}"));
        }
        (None, [(_, "."), .., (_, ".")]) => ",",
        (None, [(_, ","), .., (_, ",")]) => ".",
        (None, [.., (_, last)]) => last,
    };
    let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
    let separators = [".", ",", " ", "\u{a0}", "\u{202f}", "'", "\u{2019}"];
    let digits = separators.iter().find_map(|separator| ungrouped(whole, separator));
    let plain = format!("{}.{fraction}", digits.as_deref().unwrap_or(whole));
    Ok(plain.trim_end_matches('.').parse().ok().filter(|number: &f64| number.is_finite()))
}

/// `text` without its separators, if they part it into thousands.
fn ungrouped(text: &str, separator: &str) -> Option<String> {
    let (first, rest) = text.trim_start_matches(['-', '+']).split_once(separator)?;
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0');
    let follows = rest.split(separator).all(|group| group.len() == 3 && digits(group));
    (leads && follows).then(|| text.replace(separator, ""))
}

/// Accountants write -6 as (6) or 6-, and typesetters with a longer dash.
fn with_plain_sign(cell: &str) -> String {
    let text = cell.replace(['\u{2212}', '\u{2013}'], "-");
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    bracketed.or(text.strip_suffix('-')).map_or_else(|| text.clone(), |digits| format!("-{digits}"))
}
