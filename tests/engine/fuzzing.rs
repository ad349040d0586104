//! A short, seeded run of every fuzz target. `PROPTEST_CASES` makes it longer.

#[path = "../../fuzz/readers.rs"]
mod readers;

use crate::common::seeded;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use readers::READERS;
use std::path::Path;

const NUMBERS: &[&str] = &[
    "0",
    "-1",
    "1",
    "0.000000001",
    "19999",
    "65536",
    "999999999",
    "4294967295",
    "18446744073709551615",
    "1e38",
    "1e308",
    "1e-40",
    "nan",
    "inf",
    "0,5",
    "",
];
const MARKS: &[u8] = b"\0\xFF\x7F\x80\xC3\n\r \"'\\/<>{}[]()=,;:%-.&#*";

#[derive(Clone, Debug)]
enum Change {
    Set(u8),
    Insert(Vec<u8>),
    /// Takes the place of the next number.
    Number(&'static str),
    Drop(usize),
    /// Of so many bytes from elsewhere.
    Copy(Index, usize),
    CutOff,
}

fn change() -> impl Strategy<Value = Change> {
    let byte = || prop_oneof![any::<u8>(), select(MARKS)];
    prop_oneof![
        2 => byte().prop_map(Change::Set),
        3 => prop::collection::vec(byte(), 1..10).prop_map(Change::Insert),
        10 => select(NUMBERS).prop_map(Change::Number),
        2 => (1..40usize).prop_map(Change::Drop),
        2 => (any::<Index>(), 1..80usize).prop_map(|(from, count)| Change::Copy(from, count)),
        1 => Just(Change::CutOff),
    ]
}

fn apply(mut file: Vec<u8>, (place, change): &(Index, Change)) -> Vec<u8> {
    let (at, length) = (place.index(file.len() + 1), file.len());
    let span = |start: usize, count: usize| start..length.min(start + count);
    let (old, new) = match change {
        Change::Set(byte) => (span(at, 1), vec![*byte]),
        Change::Insert(bytes) => (at..at, bytes.clone()),
        Change::Number(number) => {
            let start = at + file[at..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
            let digits =
                file[start..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
            (span(start, digits), number.as_bytes().to_vec())
        }
        Change::Drop(count) => (span(at, *count), Vec::new()),
        Change::Copy(from, count) => (at..at, file[span(from.index(length + 1), *count)].to_vec()),
        Change::CutOff => (at..length, Vec::new()),
    };
    file.splice(old, new);
    file
}

fn seeds(reader: &str) -> Vec<Vec<u8>> {
    let folder =
        std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds").join(reader))
            .unwrap();
    let mut seeds: Vec<Vec<u8>> =
        folder.map(|entry| std::fs::read(entry.unwrap().path()).unwrap()).collect();
    seeds.sort();
    seeds
}

#[test]
fn every_seed_is_a_file_that_its_reader_accepts() {
    for (name, reader) in READERS {
        seeds(name)
            .iter()
            .for_each(|seed| assert_eq!(reader(seed), Ok(()), "{name}: {}", seed.escape_ascii()));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_file_is_read_soundly_or_refused_in_one_line(
        (name, reader) in select(&READERS[..]),
        seed: Index,
        changes in prop::collection::vec((any::<Index>(), change()), 1..5),
    ) {
        let file = changes.iter().fold(seed.get(&seeds(name)).clone(), apply);
        let Ok(outcome) = std::panic::catch_unwind(|| reader(&file)) else { panic!("{name}: {}", file.escape_ascii()) };
        if let Err(error) = outcome {
            prop_assert!(!error.message.contains(char::is_control) && error.message.len() < 1000, "{error:?}");
        }
    }
}
