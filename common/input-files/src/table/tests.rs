use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use jiff::{Timestamp, tz::TimeZone};
use rand::{
    RngExt, SeedableRng,
    seq::{IndexedRandom, SliceRandom},
};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use tailpact_shared_model::Minute;
use zip::{ZipWriter, write::SimpleFileOptions};

use super::*;

const COLUMNS: &[Column] =
    &[Column::required("name").or(&["label"]), Column::required("at"), Column::required("count")];
const CLEAN: &str =
    "name,at,count\n\"Zürich, Süd\",2027-01-11T03:05Z,1200\nB,2027-01-13T23:00Z,-4\n";

type Values = Vec<(String, Minute, i32)>;

fn read_with(bytes: impl AsRef<[u8]>, conventions: &Conventions) -> Result<Values, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let mut reading = Reading::default();
    let table = Table { path: file.path(), field: "rows", columns: COLUMNS, conventions };
    let values = table.read(&mut reading, |row| {
        let at = row.time("at", || Ok(TimeZone::get("America/Denver").unwrap()));
        (row.text("name").to_owned(), at.unwrap_or_default(), row.integer("count").unwrap_or(0))
    });
    reading.finish(Ok(values)).map_err(|error| error.to_string())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Values, String> {
    read_with(bytes, &Conventions::default())
}

fn in_zone(zone: &str) -> Conventions {
    Conventions { time_zone: zone.parse().ok(), ..Conventions::default() }
}

fn zipped(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn bzipped(text: &str) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

/// `CLEAN` in the format of Excel 97, with its times as dates.
const OLD_WORKBOOK: &[u8] = include_bytes!("clean.xls");

fn workbook(sheets: &[&str]) -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Notes").unwrap();
    let format = Format::new().set_num_format("dd/mm/yyyy hh:mm");
    for name in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet.write(0, 1, "Winter").unwrap().write_row(2, 1, ["Name", "At", "Count"]).unwrap();
        let rows =
            [(3, "Zürich, Süd", "2027-01-11T03:05:00", 1200), (5, "B", "2027-01-13T23:00:00", -4)];
        for (row, name, at, count) in rows {
            let at = ExcelDateTime::parse_from_str(at).unwrap();
            sheet.write(row, 1, name).unwrap().write(row, 3, count).unwrap();
            sheet.write_with_format(row, 2, &at, &format).unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn every_way_of_saving_gives_the_clean_values() {
    let clean = read(CLEAN).unwrap();
    assert_eq!(clean[0], ("Zürich, Süd".to_owned(), "2027-01-11T03:05Z".parse().unwrap(), 1200));
    let european = "sep=;\rCount\r\rx; COUNT ;Label;At\r;1.200,00;Zu\u{308}rich, Süd;11.01.2027 \
                    04:05 +01:00\r;;;\r;\u{2212}4;B;13.1.27 23:00 UTC";
    for (index, saved) in [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")).into_bytes(),
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
        CLEAN.replace("\nB", "\nname,at,count\nB").into_bytes(),
        european.into(),
        "#Name At  Count\n\"Zürich, Süd\" 2027-01-11T03:05Z 1200\nB   2027-01-13T23:00Z -4\n#"
            .into(),
        gzipped(CLEAN),
        bzipped(CLEAN),
        zipped(&[("readme.html", "<p>name, at</p>"), ("table.csv", CLEAN)]),
    ]
    .iter()
    .enumerate()
    {
        assert_eq!(read(saved).as_ref(), Ok(&clean), "variant {index}");
    }
    assert_eq!(read_with(OLD_WORKBOOK, &in_zone("UTC")).as_ref(), Ok(&clean));
    assert_eq!(read_with(workbook(&["Plan"]), &in_zone("UTC")).as_ref(), Ok(&clean));
    assert_eq!(read_with(workbook(&["Plan", "Rows"]), &in_zone("UTC")), Ok(clean));
}

#[test]
fn a_stated_code_page_is_used() {
    let conventions = Conventions { encoding: "windows-1251".parse().ok(), ..Default::default() };
    let values = read_with(b"name,at,count\n\xdf,2027-01-11T03:05Z,1", &conventions).unwrap();
    assert_eq!(values[0].0, "Я");
}

#[test]
fn any_time_in_any_spelling_is_read_back() {
    const SPELLINGS: [&str; 9] = [
        "%Y-%m-%d %H:%M",
        "%Y/%m/%d %H:%M:%S",
        "%d/%m/%Y %H:%M",
        "%-m/%-d/%Y %-I:%M %p",
        "%d.%m.%Y %H:%M",
        "%d%b%y %H:%M",
        "%a, %d %b %Y %H:%M:%S",
        "%B %-d, %Y %-I:%M%P",
        "%Y%m%dT%H%M",
    ];
    let mut rng = Rng::seed_from_u64(1);
    for _ in 0..200 {
        let spelling = SPELLINGS.choose(&mut rng).unwrap();
        let suffix = ["", "%z", " %:z"].choose(&mut rng).unwrap();
        let name = ["UTC", "Asia/Kolkata", "Pacific/Honolulu"].choose(&mut rng).unwrap();
        // The last is the 20th of a month, which settles the order for the others.
        let mut minutes: Vec<i64> =
            (0..5).map(|_| rng.random_range(0..30_000_000) + 1440).collect();
        minutes.push(19 * 1440 + 720);
        let moments = minutes.iter().map(|minutes| Timestamp::from_second(minutes * 60).unwrap());
        let line = |moment: Timestamp| {
            format!(
                "A;{};1\n",
                moment.in_tz(name).unwrap().strftime(&format!("{spelling}{suffix}"))
            )
        };
        let text = format!("name;at;count\n{}", moments.clone().map(line).collect::<String>());
        let zone = if suffix.is_empty() { name } else { "Asia/Tokyo" };
        let times = read_with(&text, &in_zone(zone)).unwrap().into_iter().map(|row| row.1);
        assert!(times.eq(moments.map(Minute::containing)), "{text}");
    }
}

#[test]
fn what_is_ambiguous_names_the_setting_that_resolves_it() {
    let text = "name,at,count\nA,01/09/2009 10:00,1.250\n";
    let message = read(text).unwrap_err();
    for setting in ["date_order", "time_zone", "decimal_mark"] {
        assert!(message.contains(&format!("set {setting} under [tables]")), "{message}");
    }
    let (date_order, decimal_mark) = ("day-first".parse().ok(), ",".parse().ok());
    let values = read_with(text, &Conventions { date_order, decimal_mark, ..in_zone("local") });
    assert_eq!(values, Ok(vec![("A".to_owned(), "2009-09-01T16:00Z".parse().unwrap(), 1250)]));
}

#[test]
fn what_cannot_be_read_is_named_with_its_line() {
    for (rows, cause) in [
        ("A,2008-03-09 02:30,1", ":2: at: \"2008-03-09 02:30\" is skipped"),
        ("\n\nA,2008-11-02 01:30,1", ":4: at: \"2008-11-02 01:30\" comes twice"),
        ("A,2008-11-02,1", "has no time of day"),
        ("A,2008-11-05 10:00 CST,1", "is not a time"),
        ("A,1/2/2009 1:00,1\nA,13/2/2009 1:00,1\nA,2/13/2009 1:00,1", "line 3 has the day first"),
        ("\"A\nB\",2009-01-01 1:00,1\nC,2009-01-01 1:00,1.5", ":4: count: \"1.5\" is not a whole"),
        ("A,2009-01-01 1:00,1,9", ":2: the row has 4 cells"),
        ("A,2009-01-01 1:00,\"1\nB,2009-01-01 1:00,1", ":2: a quotation mark opens here"),
    ] {
        let message = read_with(format!("name,at,count\n{rows}"), &in_zone("local")).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    assert!(read(workbook(&["One", "Two"])).unwrap_err().contains("\"One\" and \"Two\""));
    let broken_off = gzipped(CLEAN);
    assert!(read(&broken_off[..broken_off.len() - 9]).unwrap_err().contains("cannot be read"));
}

#[test]
fn numbers_are_read_back_with_any_marks() {
    let mut rng = Rng::seed_from_u64(2);
    for _ in 0..500 {
        let number: i32 = rng.random_range(1000..1_000_000);
        let marks = [(",", ".00"), (".", ",0"), ("\u{a0}", ""), ("'", ".0000"), ("", ",00")];
        let (group, decimals) = marks.choose(&mut rng).unwrap();
        let (before, after) = [("-", ""), ("(", ")"), ("", "-")].choose(&mut rng).unwrap();
        let text = format!("{before}{}{group}{:03}{decimals}{after}", number / 1000, number % 1000);
        assert_eq!(numbers::whole_number(&text, &Conventions::default()), Ok(-number), "{text}");
    }
}

#[test]
fn a_damaged_file_gives_values_or_a_message() {
    let mut rng = Rng::seed_from_u64(3);
    let spelled = "name;at;count\né;11 Jan 2027 3:05 pm +0100;1 200\nB;20270111T0305Z;2\n";
    let files = [
        CLEAN.into(),
        spelled.into(),
        gzipped(CLEAN),
        zipped(&[("a", CLEAN)]),
        workbook(&["A"]),
        bzipped(CLEAN),
        OLD_WORKBOOK.into(),
    ];
    for _ in 0..600 {
        let mut bytes = files.choose(&mut rng).unwrap().clone();
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..bytes.len());
            bytes[at] = *b"\0\xff\xe9\",;:/-+.09 T\n".choose(&mut rng).unwrap();
        }
        match read_with(bytes, &in_zone("local")) {
            Ok(values) => assert!(values.len() <= 2),
            Err(message) => assert!(message.starts_with("the input has"), "{message}"),
        }
    }
}

#[test]
fn columns_are_found_by_any_heading_or_position() {
    let mut rng = Rng::seed_from_u64(4);
    for _ in 0..100 {
        let mut order = [("name", "A"), ("at", "2027-01-11T03:05Z"), ("count", "7"), ("", "8")];
        order.shuffle(&mut rng);
        // A heading may even be another column's name.
        let mut headings = ["Name", "Zähler", "at", "#"];
        headings.shuffle(&mut rng);
        let (has_header, separator) =
            (rng.random_bool(0.5), *[",", ";", "\t"].choose(&mut rng).unwrap());
        let mut conventions = Conventions::default();
        for (at, (column, _)) in order.iter().enumerate().filter(|(_, cell)| !cell.0.is_empty()) {
            let source = if has_header { headings[at].to_owned() } else { (at + 1).to_string() };
            conventions.columns.push(format!("rows.{column}={source}").parse().unwrap());
        }
        let lines = [headings.join(separator), order.map(|cell| cell.1).join(separator)];
        let text = lines[usize::from(!has_header)..].join("\n");
        assert_eq!(
            read_with(&text, &conventions),
            read("name,at,count\nA,2027-01-11T03:05Z,7"),
            "{text}"
        );
    }
}

#[test]
fn what_would_fill_the_memory_is_refused_while_it_is_read() {
    let header = "name,at,count\n";
    let cell = format!("<c><is><t>{}</t></is></c>", "x".repeat(2 << 20));
    for (bytes, cause) in [
        (gzipped(&(header.to_owned() + &"\n".repeat(17 << 20))), "is longer than 16 MB"),
        (
            zipped(&[("xl/workbook.xml", ""), ("xl/worksheets/sheet1.xml", &cell)]),
            "a cell of over 1 MB",
        ),
        (
            (header.to_owned() + &"A,never,1.5\n".repeat(5000)).into_bytes(),
            "has over 1000 problems",
        ),
    ] {
        let message = read(bytes).unwrap_err();
        assert!(message.contains(cause) && message.lines().count() < 50, "{message}");
    }

    let file = tempfile::NamedTempFile::new().unwrap();
    let mut endless = crate::allowance::open_packed(file.path()).unwrap().1.on(std::io::repeat(0));
    assert!(
        std::io::copy(&mut endless, &mut std::io::sink())
            .unwrap_err()
            .to_string()
            .contains("100 times its size")
    );
}
