//! Tables for the terminal, which also read as Markdown.

/// Each cell with its column's heading.
pub(super) type Row<'a> = Vec<(&'a str, Option<String>)>;

/// A column with nothing in it is left out.
pub(super) fn table(title: &str, rows: &[Row]) -> Option<String> {
    let mut lines = vec![String::from("|"); rows.len() + 2];
    for (column, (heading, _)) in rows.first()?.iter().enumerate() {
        if rows.iter().all(|row| row[column].1.is_none()) {
            continue;
        }
        let cells = rows.iter().map(|row| row[column].1.as_deref().unwrap_or(""));
        let width = cells
            .clone()
            .map(|cell| cell.chars().count())
            .fold(heading.chars().count(), usize::max);
        let rule = "-".repeat(width);
        for (line, cell) in lines.iter_mut().zip([*heading, &rule].into_iter().chain(cells)) {
            *line += &if column == 0 {
                format!(" {cell:<width$} |")
            } else {
                format!(" {cell:>width$} |")
            };
        }
    }
    Some(format!("{title}\n\n{}", lines.join("\n")))
}
