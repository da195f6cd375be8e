//! The protocol, from input bytes to output lines.

use super::*;

fn transcript(bytes: &[u8], algorithm: &str) -> (String, bool) {
    let (mut output, algorithm) = (Vec::new(), algorithm.parse().unwrap());
    let commands = command::all(input::lines(bytes).unwrap());
    let all_right = answer_all(commands, algorithm, false, &mut output).unwrap();
    (String::from_utf8(output).unwrap(), all_right)
}

/// The output for these arguments and this standard input.
fn shell(arguments: &[&str], input: impl BufRead) -> String {
    let (arguments, mut output) = (arguments.iter().map(|&word| word.into()), Vec::new());
    run(arguments, input, &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn reads_text_as_people_save_it() {
    let text =
        "\u{feff}JACOBI\t4_661  +0X26aD\r\n\r\n# note\rkronecker \u{2212}3 -8 # why\njacobi -1 3";
    let wanted = ("1\n1\n-1\n".to_owned(), true);
    assert_eq!(transcript(text.as_bytes(), "ct"), wanted);
    for encode in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = text.encode_utf16().flat_map(encode).collect();
        assert_eq!(transcript(&bytes, "VARTIME"), wanted);
    }
}

#[test]
fn an_error_names_its_cause_and_spoils_one_line() {
    let too_long = format!("jacobi 0x1{} 3", "0".repeat(2048));
    let cases: [(&[u8], &str); 10] = [
        (b"jacobi 3 2", "even"),
        (b"jacobi 3 0", "not positive"),
        (b"jacobi 3 -3", "not positive"),
        (b"jacobi 3", "expected 2 numbers, found 1"),
        (b"jacobi 1.5 3", "\"1.5\" is not"),
        (b"jacobi 0x 3", "\"0x\" is not"),
        (b"jacobi --1 3", "\"--1\" is not"),
        (b"jacobi \xff 3", "is not"),
        (b"jacoby 1 3", "unknown command"),
        (too_long.as_bytes(), "more than 8192 bits"),
    ];
    for (line, cause) in cases {
        let (output, all_right) = transcript(&[line, b"\njacobi 2 3\n"].concat(), "ct");
        assert!(
            output.starts_with("error: ") && output.contains(cause),
            "{output}"
        );
        assert!(output.ends_with("\n-1\n") && !all_right);
    }
    let (output, _) = transcript(b"kronecker 1 2", "binary");
    assert_eq!(
        output,
        "error: the algorithm binary does not compute kronecker\n"
    );
}

#[test]
fn random_nonresidues_are_among_the_right_ones() {
    let cases: [(&str, &[&str]); 7] = [
        ("random-nonresidue 7", &["3", "5", "6"]),
        ("random-nonresidue 7 3", &["2", "3", "4", "5"]),
        ("random-nonresidue 5 4", &["2", "3", "4"]),
        ("pseudosquare 3 5", &["2", "8"]),
        (
            "random-nonresidue 5 3",
            &["error: every number is a residue of this degree"],
        ),
        ("random-nonresidue 5 5", &["error: K must be 2, 3 or 4"]),
        (
            "random-nonresidue 15",
            &["error: the modulus is not an odd prime"],
        ),
    ];
    for (line, answers) in cases {
        let (output, _) = transcript(line.as_bytes(), "ct");
        assert!(answers.contains(&output.trim_end()), "{line}: {output}");
    }
}

#[test]
fn numbers_at_the_edge_of_each_width() {
    for bits in [63, 64, 65, 255, 256, 257, 2112, 2113, 8192] {
        let n = (num_bigint::BigInt::from(1) << bits) - 1;
        for a in [&n - 2, 2 - &n] {
            let wanted = format!("{}\n", reference::kronecker(&a, &n));
            for (command, algorithm) in [("jacobi", "ct"), ("jacobi", "batch"), ("kronecker", "ct")]
            {
                let line = format!("{command} {a} {n}");
                assert_eq!(transcript(line.as_bytes(), algorithm).0, wanted, "{line}");
            }
        }
    }
}

fn one(line: &str) -> String {
    transcript(line.as_bytes(), "ct").0.trim_end().into()
}

#[test]
fn numbers_as_people_write_them() {
    for (text, value) in [
        ("1,000,003", 1_000_003),
        ("0f:42:43", 1_000_003),
        ("10**6+3", 1_000_003),
        ("2^3^2", 512),
        ("-2^2+5", 1),
        ("(2^7+1)/3*-1+50", 7),
        ("_0_10", 10),
        ("(-1)^(2^4000)", 1),
        ("2^16383/2^16382", 2),
        ("mpz(7)*mpz(6)", 42),
    ] {
        assert_eq!(one(&format!("pow {text} 1 2^61-1")), value.to_string());
    }
}

#[test]
fn hex_as_standards_and_tools_print_it() {
    for (line, wanted) in [
        ("prime 0x1FFFFFFF FFFFFFFF", "true"),
        ("prime 1FFFFFFF FFFFFFFF", "true"),
        ("prime 1f:ff:ff:ff: ff:ff:ff:ff", "true"),
        ("prime ff ff ff fb", "true"),
        ("safe-prime --hex 07 f7", "true"),
        ("prime --hex 1 01", "true"),
        ("prime 21 --hex", "false"),
        ("pow --hex -a 0x2 2^10-f", "100"),
        ("remainder --hex mpz(1_00) 00:ff", "1"),
        ("quartic --hex 2+i 3+2i", "i"),
        ("random-prime --hex --residue=b --modulus 10 4", "11"),
        ("prime 12 13", "error: expected 1 number, found 2"),
        ("prime 0x12 0x13", "error: expected 1 number, found 2"),
        ("jacobi 0x12 13", "-1"),
        ("prime 0x1 00 01", "true"),
        ("prime 0x7f ff ff ff", "true"),
        ("prime 0x80000000 10000001", "false"),
        ("prime 0xff ff fd 95", "false"),
        ("prime --hex 7f 61", "true"),
        ("prime 7f:ff ff:ff", "true"),
        ("prime 7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF", "true"),
        ("nonresidue 7fffffffffffffffffffffffffffffff", "3"),
        ("prime 170141183460469231731687303715884105727", "true"),
    ] {
        assert_eq!(one(line), wanted, "{line}");
    }
}

#[test]
fn what_is_ambiguous_or_too_much_names_its_cause() {
    let (brackets, tower, terms) = (
        "(".repeat(1_000_000),
        "1^".repeat(99) + "1",
        "1+".repeat(1000) + "1",
    );
    for (text, cause) in [
        ("FFFFFFFB", "hex needs 0x"),
        ("1e5", "10^5"),
        ("1701411834604692317316873037158841a05727", "hex needs 0x"),
        ("0x61 64", "\"64\" may be another"),
        ("0x61 64 65", "may be another"),
        ("0xfb 1000000007", "may be another"),
        ("--hex 0x61 64", "may be another"),
        ("0x7FFFFFFF FFFFFFFF 64", "may be another"),
        ("00:61 64", "may be another"),
        ("7f:ff: ff:ff 64", "found 2"),
        ("7f:ff: ff:ff 7f:ff: ff:ff", "found 2"),
        ("7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF 64", "found 2"),
        ("65537 (0x10003)", "differ"),
        ("--hex 10001 (0x10001)", "differ"),
        ("1,0003", "groups of three"),
        ("0,125", "groups of three"),
        ("1.000", "point is ambiguous"),
        ("ff:fb:", "ends in a colon"),
        ("1:30", "two hex digits"),
        ("7/2", "not exact"),
        ("7/0", "by zero"),
        ("2^-1", "exponent is negative"),
        ("(7", "not closed"),
        ("7)", "out of place"),
        ("2+i", "not an integer"),
        ("i+w", "mixes i and w"),
        ("2^8192", "more than 8192 bits"),
        ("2^2^64", "more than 16384"),
        (&brackets, "more than 64 deep"),
        (&tower, "more than 64 deep"),
        (&terms, "more than 1000 operands"),
    ] {
        let answer = one(&format!("prime {text}"));
        assert!(
            answer.starts_with("error: ") && answer.contains(cause),
            "{answer}"
        );
    }
}

#[test]
fn commands_answer_or_point_elsewhere() {
    for (line, wanted) in [
        ("quartic 2+1*I 3+2j", "i"),
        ("cubic 2 4+3*ω", "w"),
        ("gcd 13 5+i", "3-2i"),
        ("gcd 3+im 1-im", "1+1i"),
        ("divide 27 - 23im 8 + 1im", "3-3i 0-2i"),
        ("quartic 2 3 + 2im", "-i"),
        ("quartic 2 3+2*E(4)", "-i"),
        ("divide 2*E(3)-E(3)^2 1", "1+3w 0+0w"),
        ("cubic-character 2 7", "w^2"),
        ("quartic-character -9 13", "-1"),
        ("divide 27-23i 8+i", "3-3i 0-2i"),
        ("divide 3w^2 (1-w)^2", "0-1w 0+0w"),
        ("sqrt-power -7 2 10", "181"),
        ("sqrt-pq -1 13 17", "21"),
        ("principal-sqrt 4 3 7", "16"),
        ("all-sqrts-pq 82 11 13", "15 37 106 128"),
        ("all-sqrts-pq 2 11 13", "none"),
        ("rabin-williams -32 11 7", "-1 2 4"),
        ("crt -1 11 3 13", "120"),
        ("inverse -17 780", "367"),
        ("inverse -1 1", "0"),
        ("inverse 15 780", "none"),
        ("remainder -17 10", "3"),
        ("igcd -12 2^8191", "4"),
        ("safe-prime 2039", "true"),
        ("safe-prime -5", "false"),
        ("rsa-complete 61 53 17", "3233 413 53 49 38"),
        ("rsa-recover 3233 17 413", "61 53"),
        ("rsa-recover 3233 17 2753", "61 53"),
        ("rsa-recover --hex 23 5 5", "7 5"),
        ("rsa-root 2790 61 53 17", "65"),
        ("rsa-public 65 3233 17", "2790"),
        ("rsa-fips 61 53 17", "ModulusLength PublicExponent"),
        ("self-test", "passed"),
        ("cbrt 2 31", "4"),
        ("fourth-root 13 17", "3"),
        ("partition 4 1733", "17 19"),
        ("miller-rabin 2 2047", "true"),
        ("legendre 4661 9901", "1"),
        ("random-prime 3 --safe --blum", "7"),
        ("random-prime --residue=2 --modulus 3 4", "11"),
        ("random-prime 17 --one-mod-two-to 16", "65537"),
        (
            "random-prime --one-mod-two-to=59 64",
            "15564440312192434177",
        ),
        ("residue-class -2^8*3^5 3 3 41", "1"),
        ("residue-class 5 3 0 41", "0"),
        ("residue-class 82 3 3 41", "none"),
        // A seed is stored data.
        ("random-prime 64 --seed 1", "10337053082168012017"),
    ] {
        assert_eq!(one(line), wanted, "{line}");
    }
    for (line, cause) in [
        ("sqrt 4 221", "sqrt-pq"),
        ("legendre 2 15", "try jacobi"),
        ("pow 2 3 8", "even"),
        ("inverse 3 -7", "not positive"),
        ("remainder 3 0", "not positive"),
        ("rsa-complete 61 53 -17", "from 3 to 2^256-1"),
        ("rsa-complete 61 53 2^256+1", "from 3 to 2^256-1"),
        ("rsa-complete 61 53 13", "shares a factor"),
        ("rsa-complete 61 55 17", "not an odd prime"),
        ("rsa-root -1 61 53 17", "from 0 to N-1"),
        ("rsa-root 2^4000 61 53 17", "from 0 to N-1"),
        ("rsa-public 65+3233 3233 17", "from 0 to N-1"),
        ("rsa-public -1 3233 17", "from 0 to N-1"),
        ("rsa-public 65 -3233 17", "not positive"),
        ("rsa-public 65 3234 17", "two distinct odd primes"),
        ("rsa-public 65 3233 1", "exponent is even or 1"),
        ("rsa-public 65 3233 2^256+1", "from 3 to 2^256-1"),
        ("rsa-recover -3233 17 413", "not positive"),
        ("rsa-recover 3233 -17 413", "from 3 to 2^256-1"),
        ("rsa-recover 3233 17 -413", "not positive"),
        ("rsa-recover 3233 17 0", "not positive"),
        ("rsa-recover 2^16383*2 17 413", "more than 16384"),
        ("rsa-key 2056", "multiple of 16"),
        ("rsa-key 2032", "with --legacy"),
        ("rsa-key 1008 --legacy", "from 1024"),
        ("rsa-key 2048 --exponent", "needs a number"),
        ("rsa-key 2048 --exponent 1", "from 3 to 2^32-1"),
        ("rsa-key 2048 --exponent=4", "must be odd"),
        ("rsa-key 2048 --exponent 2^32+1", "from 3 to 2^32-1"),
        ("rsa-key 2048 --legacy=1", "unknown option"),
        ("rsa-key 2048 --c2sp", "needs a seed"),
        ("rsa-key 2048 --c2sp 123", "bytes of two hex digits"),
        ("rsa-key 2048 --c2sp 1234", "at least 16 bytes"),
        ("rsa-key 2048 --seed 1", "unknown option"),
        ("crt 1 7 2 7", "equal"),
        ("rabin-williams 1 3 11", "7 mod 8"),
        ("principal-sqrt 4 7 13", "3 mod 4"),
        ("sqrt-power 1 3 2585", "more than 4096 bits"),
        ("cubic 2+i 7", "cubic takes w"),
        ("quartic 1 - 2 3 - 4", "expected 4 numbers or 2 elements"),
        ("gcd 4 E(5)", "only E(3) and E(4)"),
        ("cubic-character 2 1729", "not an odd prime"),
        ("gcd 4 6", "depends on the ring"),
        ("random-prime 1", "from 2 to 8192"),
        ("random-prime 64 --residue 2 --modulus 4", "no prime"),
        ("random-prime 64 --residue 2", "together"),
        ("random-prime 64 --one-mod-two-to 64", "no prime"),
        ("random-prime 64 --one-mod-two-to -1", "from 0 to"),
        ("residue-class 5 2 3 41", "Y is a square"),
        ("residue-class 5 3 4 41", "does not divide"),
        ("residue-class 5 3 2^32 41", "does not divide"),
        ("residue-class 5 3 -1 41", "negative"),
        ("residue-class 5 2 2 3277", "not an odd prime"),
        ("random-prime 64 --seed", "needs a number"),
        ("random-prime 64 --seed 2^256", "seed must be"),
    ] {
        assert!(
            one(line).starts_with("error: ") && one(line).contains(cause),
            "{line}"
        );
    }
}

/// The key of the primes 2^127 − 1 and 2^89 − 1, in the layout of `openssl rsa -text`.
const KEY: [&str; 5] = [
    "modulus:
    00:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:7f:ff:ff:
    ff:fe:00:00:00:00:00:00:00:00:00:00:01",
    "publicExponent: 65537 (0x10001)",
    "privateExponent:
    00:80:2a:7f:d5:80:2a:7f:d5:80:2a:7f:55:55:aa:
    aa:53:55:00:aa:ff:55:00:aa:ff:55:00:ad",
    "prime1:
    7f:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:
    ff",
    "prime2:
    01:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff",
];

#[test]
fn numbers_as_openssl_prints_them() {
    let [n, e, d, p, q] = KEY;
    let bare = |field: &'static str| field.split_once(':').unwrap().1;
    let primes = "170141183460469231731687303715884105727 618970019642690137449562111\n";
    let complete: String = one("rsa-complete 2^127-1 2^89-1 65537") + "\n";
    for (name, fields, wanted) in [
        ("rsa-recover", [n, e, d], primes),
        ("rsa-complete", [p, q, e], &complete),
    ] {
        for fields in [fields, fields.map(bare)] {
            let quoted: Vec<&str> = [name].into_iter().chain(fields).collect();
            let text: String = quoted.join("\n");
            let unquoted: Vec<&str> = text.split_whitespace().collect();
            assert_eq!(shell(&quoted, io::empty()), wanted);
            assert_eq!(shell(&unquoted, io::empty()), wanted);
            for text in [quoted.join(" "), text.replace('\n', "\r\n"), text] {
                assert_eq!(shell(&[], text.as_bytes()), wanted, "{text}");
                assert_eq!(shell(&["--hex"], text.as_bytes()), wanted, "{text}");
            }
        }
    }
    for (line, wanted) in [
        ("prime 65537 (0x10001)", "true"),
        ("pow 2 17 (0x11) 1000003 (0xf4243)", "131072"),
        ("quartic 2 (0x2) 3 + 2im", "-i"),
        ("random-prime 4 --residue=11 (0xb) --modulus 16", "11"),
        // Where the count fits, brackets are an operand of their own.
        ("igcd 12 (0x12)", "6"),
        ("quartic 2 0 3 (0x2)", "-i"),
    ] {
        assert_eq!(one(line), wanted, "{line}");
    }
}

#[test]
fn a_paste_that_is_cut_short_spoils_no_other_command() {
    for (text, cause) in [
        ("prime 7f:ff:\n  ff:", "ends in a colon"),
        ("igcd 7f:ff:\nprime2:\n  ff:ff", "ends in a colon"),
        ("igcd 7f:\n  ff", "expected 2 numbers, found 1"),
        ("prime", "expected 1 number, found 0"),
    ] {
        let output: String = one(&format!("{text}\njacobi 2 3"));
        let (error, rest) = output.split_once('\n').unwrap();
        assert!(error.contains(cause) && rest == "-1", "{output}");
    }
}

#[test]
fn a_whole_line_is_answered_before_the_next_is_read() {
    for line in ["prime 01:00:01", "jacobi 3", "self-test", "prime 5 (0x5)"] {
        let rest = std::iter::repeat_with(|| panic!("{line} waits"));
        let mut commands = command::all([Ok(line.into())].into_iter().chain(rest));
        assert!(commands.next().is_some());
    }
}

#[test]
fn every_command_in_the_help_needs_the_operands_that_it_lists() {
    let table: &str = HELP.split("\n\n").nth(1).unwrap();
    let rows = table.lines().filter(|row| !row.starts_with("   "));
    for usage in rows.flat_map(|row| row.trim().split("  ").next().unwrap().split(", ")) {
        let (name, letters) = usage.split_once(' ').unwrap_or((usage, ""));
        let listed = letters.split_whitespace().filter(|word| *word != "[K]");
        if letters != "A B C D" {
            assert_eq!(operands::needed(name), listed.count(), "{usage}");
        }
    }
}

#[test]
fn hex_applies_to_every_line_but_to_no_count() {
    assert_eq!(shell(&["--hex"], &b"prime 21\nigcd a f"[..]), "false\n5\n");
    assert_eq!(shell(&["--hex", "igcd", "12", "c"], io::empty()), "6\n");
    for (hex, decimal) in [
        ("random-prime 64 --seed 10", "random-prime 64 --seed 16"),
        ("random-prime --seed=1 2^6", "random-prime 64 --seed 1"),
        ("random-prime 0x40 --seed 1", "random-prime 64 --seed 1"),
        ("random-prime 3f --seed 1", "random-prime 63 --seed 1"),
        ("random-prime 17 --one-mod-two-to 16", "igcd 65537 0"),
        ("sqrt-power -7 2 10", "sqrt-power -7 2 16"),
        ("residue-class 51 3 16 10001", "residue-class 81 3 16 65537"),
    ] {
        assert!(!one(decimal).starts_with("error"), "{decimal}");
        assert_eq!(one(&format!("{hex} --hex")), one(decimal), "{hex}");
    }
    for (words, bits) in [
        ("800", "0x800"),
        ("2048", "2048"),
        ("1024 --legacy", "1024"),
    ] {
        let words: Vec<&str> = words.split(' ').collect();
        assert_eq!(operands::read("rsa-key", &words, true).unwrap()[0], bits);
    }
}

#[test]
fn a_paste_over_several_lines_is_answered_whole_or_not_at_all() {
    assert_eq!(one("pow\n65\n17 (0x11)\n0c:\na1"), "2790");
    for text in [
        "prime\n7FFFFFFF FFFFFFFF\nFFFFFFFF FFFFFFFF",
        "jacobi\nadd 1 2\njacobi",
    ] {
        let errors = one(text)
            .lines()
            .filter(|line| line.starts_with("error"))
            .count();
        assert_eq!(errors, 3, "{text}");
    }
}

#[test]
fn a_huge_command_is_refused_before_it_is_parsed() {
    let zeros: String = "0".repeat(input::MAX_BYTES);
    for (text, cause) in [
        ("igcd x y z".into(), "expected 2 numbers, found 3"),
        (format!("gcd{}", " 1".repeat(7)), "found 7 words"),
        (format!("igcd{}", " 1".repeat(10_000)), "too many operands"),
        (format!("prime {}01", "00:\n".repeat(10_000)), "too many"),
        (format!("prime {zeros}7"), "more than 24000000 bytes"),
    ] {
        let output: String = one(&(text + "\njacobi 2 3"));
        let (error, rest) = output.split_once('\n').unwrap();
        assert!(error.contains(cause) && rest == "-1", "{output}");
    }
}

#[test]
fn a_key_is_recovered_only_from_two_primes_and_a_fitting_d() {
    // The larger prime does not fit the type that half of N's length suggests.
    let key: String = one("rsa-complete 2^89-1 2^1279-1 65537");
    let [n, d]: [&str; 2] = key.split(' ').collect::<Vec<_>>()[..2].try_into().unwrap();
    let wanted: String = one("igcd 2^1279-1 0") + " " + &one("igcd 2^89-1 0");
    assert_eq!(one(&format!("rsa-recover {n} 65537 {d}")), wanted);
    // A wrong D, and then a prime, a square and three primes, each with a D that fits it.
    for operands in ["3233 17 415", "61 17 53", "61^2 17 2153", "7*11*13 17 53"] {
        let answer: String = one(&format!("rsa-recover {operands}"));
        assert!(answer.starts_with("error: "), "{operands}: {answer}");
    }
}

#[test]
fn a_legacy_key_has_its_size_and_suits_its_exponent() {
    let seed = "--c2sp 000102030405060708090a0b0c0d0e0f";
    let key: String = one(&format!("rsa-key 1024 --legacy --exponent 3 {seed}"));
    let [p, q] = number::parse_all(&key.split(' ').collect::<Vec<_>>()).unwrap();
    assert_eq!((&p * &q).bits(), 1024);
    assert_eq!([p % 3, q % 3], [2.into(), 2.into()]);
    let line = format!("--legacy --hex rsa-key 1024 --exponent=3 (0x3) {seed}");
    let arguments: Vec<&str> = line.split(' ').collect();
    assert_eq!(shell(&arguments, io::empty()), key + "\n");
}
