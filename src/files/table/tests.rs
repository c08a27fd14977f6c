use super::*;

const COLUMNS: [Column; 4] = [
    Column::required("time", "s"),
    Column::required("f0", "Hz"),
    Column::optional("rd", ""),
    Column::optional("aspiration", "%"),
];

fn parse(text: &str) -> Result<WithWarnings<Table>, FileError> {
    Table::parse(&NamedText { name: "t.csv".into(), text: text.into() }, &COLUMNS)
}

#[test]
fn every_way_of_saving_a_table_gives_the_same_numbers() {
    for text in [
        "time,f0,rd\n0.009,110,1\n2.5,1200,0.75\n",
        "time\tf0\trd\n0,009\t110\t1\n2,5\t1200\t0,75",
        "sep=;\nTIME;F0;Rd\n0,009;110;1\n2,5;1.200;0,75\n;;\n",
        "Time (s),F0 [Hz],Rd (-)\n\"0,009\",110,1\n\"2,5\",1 200,\"0,75\"\n",
        "Time (ms), F₀ (kHz), R_d\n9, 0.11, 1\n2500, 1.2, .75\n",
        "time_ms,f0_hz,f0_st,rd,\n9,110,1,1,\n2500,1200,2,0.75,,\n",
        "A sweep of f0, time, rd\n\n2024\nrd,note,f0,time\n\n1,\"a,\nb\",110,9e-3\n,\n0.75,,\"1,200\",2.5\n",
        "\ttime\tf0\trd\n0\t0.009\t110\t1\n# a remark\n1\t2.5\t+1200\t0.75\n",
        "# Time (s)  f0  rd\n  0.009   110  1\n  2.5    1200  0.75\n",
        "```\ntime,f0,rd,aspiration\n-,-,-,-\n0.009,110,1,\n2.5,1200,0.75,\n```\n",
        "time,f0,rd\n０．００９,１１０,1\n2.5,1200,0.75\n",
        "ms,Hz,\ntime,f0,rd\n9,110,1\n2500,1200,0.75\n",
        "\"Time..ms.\" \"F0..Hz.\" \"rd\"\n\"1\" 9 110 1\n\"2\" 2500 1200 0.75\n",
        "phone,time,f0,rd (%)\na,0.009,110,100\n#,2.5,1200,75\n",
        "time,f0,rd\nms,Hz,\n9,110,1\n2500,1200,0.75\n",
        "\"time\", \"f0\", \"rd\"\n9 ms,110 Hz,1\n2.5s,1.2 kHz,0.75\n",
    ] {
        let WithWarnings { value: table, warnings } =
            parse(text).unwrap_or_else(|e| panic!("{text}{e}"));
        let found = ["time", "f0", "rd"].map(|name| table.column(name).unwrap());
        assert_eq!(found, [[0.009, 2.5], [110.0, 1200.0], [1.0, 0.75]], "{text}");
        assert_eq!((table.rows(), table.column("aspiration"), warnings), (2, None, vec![]));
    }
}

#[test]
fn a_fault_is_named_with_its_line_and_column() {
    for (text, message) in [
        ("", "has no header that names the columns `time`, `f0`"),
        ("0,110,1\n", "has no header that names"),
        ("Title\ntime,pitch\n0,1\n", "line 2: the header lacks the column `f0`"),
        ("time,f0\n\n", "has no rows of numbers"),
        ("time,f0\n0,1\n\n\n1,NaN\n", "line 5: column 2 (`f0`): `NaN` is not a finite number"),
        ("time;f0\n0,5;-inf\n", "line 2: column 2 (`f0`): `-inf` is not a finite"),
        ("time,f0\n1e999,1\n", "line 2: column 1 (`time`): `1e999` is not a finite"),
        ("time,f0\n0,high\n", "line 2: column 2 (`f0`): `high` is not a number"),
        ("time,f0\n#REF!,1\n", "line 2: column 1 (`time`): `#REF!` is not a number"),
        ("time,f0\n0,3 dB\n", "line 2: column 2 (`f0`): `3 dB` is not a number"),
        ("time,f0\n####,1\n", "line 2: column 1 (`time`): `####` is not a number"),
        ("time,f0,phone\n0,1,\"a\n1,2,\"e\n", "line 2: a quotation mark runs on"),
        ("time,f0\n0\n", "line 2: column 2 (`f0`) is empty"),
        ("time,f0\n0,5,110\n", "line 2: has 3 cells, and the header 2: if the numbers have"),
        ("time;f0\n0;1,200\n", "line 2: column 2 (`f0`): `1,200` may have a decimal comma or"),
        ("time;f0\n0,5;1\n0.7;1\n", "line 3: column 1 (`time`): `0.7` has another decimal mark"),
        ("time,f0,F0 (Hz)\n0,1,2\n", "line 1: columns 2 and 3 are both `f0`"),
        ("time,f0 (mel)\n0,1\n", "line 1: column 2 is `f0 (mel)`, and its unit cannot be"),
        ("time,f0,note\n0,1,\"a\n1,2,b\n", "line 2: a quotation mark is never closed"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.starts_with(&format!("t.csv: {message}")), "{error}");
    }
}

#[test]
fn a_row_knows_its_line() {
    let table = parse("Title\n\ntime,f0\n\n0,1\n\n\n1,2\n").unwrap().value;
    assert_eq!(table.error(1, "too high").to_string(), "t.csv: line 8: too high");
}

#[test]
fn a_misspelt_optional_column_gets_a_warning() {
    let warnings = parse("time,f0,aspriation,speaker\n0,1,2,me\n").unwrap().warnings;
    let expected = "t.csv: line 1: column `aspriation` is not used (did you mean `aspiration`?)";
    assert_eq!(warnings.iter().map(FileError::to_string).collect::<Vec<_>>(), [expected]);
}

#[test]
fn a_table_past_the_limit_is_refused() {
    let error = parse(&format!("time,f0\n{}", "0,1\n".repeat(MAX_ROWS + 1))).unwrap_err();
    assert_eq!(error.to_string(), "t.csv: line 4000002: is past the limit of 4000000 rows");
}

#[test]
fn an_open_quote_cannot_swallow_a_large_table() {
    let rows = format!("{}\n", "é".repeat(500)).repeat(3000);
    let error = parse(&format!("time,f0\n0,1\n1,\"{rows}\"")).unwrap_err();
    assert_eq!(error.to_string(), "t.csv: line 3: a quotation mark is never closed");
}

#[test]
fn numbers_are_written_to_seven_digits_without_needless_zeros() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    let mut writer = TableWriter::create(&path, &[], &["time", "f0", "rd"]).unwrap();
    writer.row(&[-0.0, 100.0, 1.0 / 3.0]).unwrap();
    writer.row(&[12_345.005, -1.5e-20, 9.999_999_99]).unwrap();
    writer.complete().unwrap().finish().unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    assert_eq!(text, "time,f0,rd\n0,100,0.3333333\n12345.005,-1.5e-20,10\n");
}
