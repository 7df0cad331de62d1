//! Several names in one cell.

/// They stand between commas or semicolons.
pub fn split_names(cell: &str) -> Vec<String> {
    cell.split([',', ';'])
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
        .collect()
}
