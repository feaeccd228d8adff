//! Constants as they stand in programs and papers, and the fields that they name.

use sman_core::{
    AnyField, AnyMatrix, Decision, EntryProblem, ExportFormat, Natural, Problem, ReadError,
    ReadOptions, Reading, Setting, SyntaxProblem, export_any, read_any_matrix,
};

fn read(text: &str, field: &str) -> Result<Reading<AnyMatrix>, ReadError> {
    let mut options = ReadOptions::default();
    options.wide_order = field.parse::<AnyField>().ok().map(|field| field.order());
    options.expect_square = true;
    read_any_matrix(text.as_bytes(), &options)
}

#[track_caller]
fn assert_entries(text: &str, field: &str, expected: &[u64]) -> AnyMatrix {
    let matrix = read(text, field)
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .value;
    let entries: Vec<Natural> = matrix.entries.iter().cloned().collect();
    let expected: Vec<Natural> = expected.iter().map(|&entry| entry.into()).collect();
    assert_eq!(entries, expected, "{text}");
    assert!(matrix.entries.is_square(), "{text}");
    matrix
}

#[test]
fn declarations_and_wrappers_leave_the_values() {
    let snippets = [
        "#[rustfmt::skip]\npub static M4X4: &[&[u64; 2]; 2] = &[&[1_u64, 2u64], &[3, 0x10],];",
        "const M: [[u8; 2];\n    2] = [[1 as u8, 2], [3, 16 /* 17 */]];",
        "const M: [[F; 2]; 2] = [[F::ONE, F::TWO], [F::from_canonical_u64(3), F::new(16)]];",
        "let m = vec![vec![of_hex(\"1\"), Fr::from_str(\"2\")\n  .unwrap()],
            vec![MontFp!(\"3\"), hex_to_fp(\"10\")]];",
        "[[field_new!(Fr, \"1\"), Fp::from_raw([2, 0, 0, 0])],
            [Element(3, field), int(\"10\", 16)]]",
        "fn mds() -> [[u64; 2]; 2] {\n    [[1, 2], [3, 1 << 4]]\n}",
        "static const uint8_t M[2][2] = {1, 2, 3, 16ULL};",
        "constexpr std::array<std::array<int, 2>, 2> M{{{1, 2}, {3, 16}}};",
        "var mds = [2][2]uint64{\n{1, 2},\n{3, 16},\n}",
        "export const M: bigint[][] = [[1n, 2n], [BigInt(\"3\"), 16n]];",
        "const M = [[\"1\", \"2\"], [\"3\", \"16\"]].map(row => row.map(BigInt));",
        "function M(t) {\n  if (t == 2) {\n    return\n    [[0x1, 0x2], [0x3, 0x10]];\n  }\n}",
        "M = np.array([1, 2, 3, 2**4], dtype=np.uint8).reshape(2, 2)",
        "M = matrix(GF(101), 2, [1, 2, 3, 16])",
        "M = [[-100, p - 99], [6/2, - 85]]",
    ];
    for snippet in snippets {
        assert_entries(snippet, "101", &[1, 2, 3, 16]);
    }
}

#[test]
fn circulants_are_written_out() {
    let snippets = [
        "M = circ(1, 2, 3)",
        "$\\mathrm{circ}(01, 02, 03)$",
        "sage: matrix.circulant(vector(GF(7), [1, 2, 3]))",
        "from scipy.linalg import circulant\nM = circulant([1, 3, 2])",
    ];
    for snippet in snippets {
        assert_entries(snippet, "7", &[1, 2, 3, 3, 1, 2, 2, 3, 1]);
    }
    let flat = read("const ROW: [i64; 4] = [7, 1, 3, 8];", "101").unwrap_err();
    assert_eq!(
        flat.settings(),
        [Setting::Rows(2), Setting::Circulant, Setting::Rows(1)]
    );
}

#[test]
fn nothing_that_changes_a_matrix_is_passed_over() {
    for (snippet, function) in [
        ("inverse([[1, 2], [3, 4]])", "inverse"),
        ("M = had(1, 2)", "had"),
    ] {
        let unknown = SyntaxProblem::UnknownFunction(function.to_owned());
        assert_eq!(read(snippet, "101").unwrap_err().problem(), &unknown.into());
    }
    let snippets = [
        "np.array([[1, 2], [3, 4]]).T",
        "[[1, 2], [3, 4]][::-1]",
        "[[1, 2], [3, 4]].map(row => row.reverse())",
        "[[1, 2], [3, 4]].map(|row| row.map(|x| x + 1))",
        "circ(1, 2, 3) + diag(8, 0, 0)",
        "2*circ(1, 2, 3)",
        "[[to_mont(1), 2], [3, 4]]",
        "[[Fq(BigInteger256([1, 0, 0, 0])), 2], [3, 4]]",
        "[[1/0, 2], [3, 4]]",
        "[[-2**2 + 1, 2], [3, 4]]",
        "matrix(GF(101), 2, [1, 2, 3, 4, 5, 6])",
        "int M[2][2] = {{010, 1}, {1, 2}};",
    ];
    for snippet in snippets {
        assert!(read(snippet, "101").is_err(), "{snippet}");
    }
    let negative = Problem::Entry("-1".into(), EntryProblem::Negative);
    assert_eq!(
        read("[[1, -1], [1, 1]]", "256").unwrap_err().problem(),
        &negative
    );
}

#[test]
fn an_operator_in_an_entry_is_no_comment() {
    let snippets = [
        ("[[1, 5 % 3], [3, 4]]", "5 % 3"),
        ("[[1, 2],\n [F(7) // 2, 4]]", "F(7) // 2"),
        ("[[\n  5 % p,\n  2,\n], [\n  3,\n]]", "5 % p"),
    ];
    for (snippet, entry) in snippets {
        let unknown = Problem::Entry(entry.into(), EntryProblem::Unknown);
        assert_eq!(read(snippet, "101").unwrap_err().problem(), &unknown);
    }
    for commented in [
        "M = [1 2 % 1, 2\n 3 4 % row [2]\n];",
        "[[1, 2 // first,\n], [3, 4]]",
    ] {
        assert_entries(commented, "101", &[1, 2, 3, 4]);
    }
}

#[test]
fn the_field_of_a_snippet_is_used() {
    let prints = [
        "GF([[1, 2], [5, 7]], order=3^2)",
        "GF([[1, 2], [α + 2, 2α + 1]], order=3^2)",
        "[ [ Z(3)^0, Z(3) ], [ Z(3^2)^7, Z(3^2)^3 ] ]",
        "z = Z(9)\n 1 2\n z^7 z^3\n",
        "F.<a> = GF(3^2)\nM = matrix(F, [[1, -1], [a - 1, 2*a + 1]])",
    ];
    for print in prints {
        let field = assert_entries(print, "", &[1, 2, 5, 7]).field.unwrap();
        assert_eq!(
            (field.order(), field.modulus()),
            (9.into(), Some(17)),
            "{print}"
        );
    }
    let residues = assert_entries("ZmodnZ matrix modulo 65537\n 1 2\n 3 4", "", &[1, 2, 3, 4]);
    assert_eq!(residues.field.unwrap().order(), 65537.into());
    let large = "[[Z(2,64), Z(2)^0], [Z(2,64)^2+Z(2)^0, 0*Z(2)]]";
    assert_eq!(
        assert_entries(large, "", &[2, 1, 5, 0])
            .field
            .unwrap()
            .degree(),
        64
    );
    assert!(read("M = matrix(GF(7), [[1, 2], [3, 4]])", "11").is_err());

    let reduced = read("matrix(GF(16), [[1, 2], [3, 4]])", "").unwrap();
    assert!(reduced.decisions.contains(&Decision::IntegersAsDigits));
}

/// Under the modulus of AES x has order 51, and galois shows powers of x + 1.
#[test]
fn powers_of_another_generator_are_asked_about() {
    let print = b"GF([[1, \xce\xb1], [\xce\xb1^2, \xce\xb1^3]], order=2^8)";
    let mut options = ReadOptions::default();
    options.modulus = Some(0x11b);
    let refusal = read_any_matrix(print, &options).unwrap_err();
    assert_eq!(
        refusal.settings(),
        [Setting::Generator(3), Setting::Generator(2)]
    );
    options.generator = Some(3);
    let entries = read_any_matrix(print, &options).unwrap().value.entries;
    assert!(entries.into_iter().eq([1, 3, 5, 15].map(Natural::from)));
}

#[test]
fn exports_over_audit_fields_read_back() {
    use ExportFormat::*;
    for field in ["bn254", "2^255-19", "goldilocks", "9", "5^3", "7^2"] {
        let matrix = read("[[1, -1, 8], [-2, 0, 5]]", field).unwrap().value;
        for format in [Text, Csv, Json, Latex, Sage, Gap, Python] {
            let text = export_any(&matrix, format);
            assert_eq!(
                read(&text, "").map(|again| again.value),
                Ok(matrix.clone()),
                "{text}"
            );
        }
    }
    let wide = read("[[1, -1]]", "goldilocks").unwrap().value;
    assert!(export_any(&wide, Python).contains("dtype=object"));
}
