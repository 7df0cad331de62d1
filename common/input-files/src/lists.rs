//! Several names in one cell.

use std::collections::BTreeMap;

/// They stand between commas or semicolons.
pub fn split_names(cell: &str) -> Vec<String> {
    cell.split([',', ';'])
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Such as "B1=2; B2". A licence with no number needs one head.
pub fn split_licences(text: &str) -> Result<BTreeMap<String, i32>, String> {
    let mut all = BTreeMap::new();
    for entry in split_names(text) {
        let (name, heads) = entry.split_once(['=', ':']).unwrap_or((&entry, "1"));
        let heads = heads
            .trim()
            .parse()
            .ok()
            .filter(|_| !name.trim().contains(' ') || entry.contains(['=', ':']));
        let heads =
            heads.ok_or_else(|| format!("{text:?} is not a list such as \"B1=2; B2=1\""))?;
        if all.insert(name.trim().to_owned(), heads).is_some() {
            return Err(format!("{text:?} names a licence twice"));
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn licences_are_read_or_refused_and_never_run_together() {
        assert_eq!(
            split_licences("B1 = 2; B2"),
            Ok([("B1".to_owned(), 2), ("B2".to_owned(), 1)].into())
        );
        assert!(
            ["B1 B2", "B1=2 B2=1", "B1=two", "B1;B1"]
                .iter()
                .all(|text| split_licences(text).is_err())
        );
    }
}
