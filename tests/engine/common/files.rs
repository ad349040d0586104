//! G-code files as a whole.

use super::{Shape, Value, json, try_decode};
use beadwork::settings::Resolve;
use beadwork::{Model, Part, Print, Progress};

/// Each shape is a part, and all have the same awkward name.
pub fn slice_all(shapes: &[Shape], settings: &Value) -> Print {
    let read =
        |shape: &Shape| Model::read(&shape.binary_stl(), "parts/Clip \"C\"; #2\nM112.stl").unwrap();
    let models: Vec<Model> = shapes.iter().map(read).collect();
    let parts: Vec<Part> = models.iter().map(|model| Part { model, placement: None }).collect();
    beadwork::slice(&parts, &Resolve::resolve(settings).unwrap(), Progress::SILENT).unwrap()
}

/// The lines of a file without their comments.
pub fn commands(text: &str) -> Vec<&str> {
    text.lines()
        .map(|line| line.split(';').next().unwrap().trim())
        .filter(|line| !line.is_empty())
        .collect()
}

pub fn word(command: &str, letter: char) -> Option<f64> {
    command.split(' ').skip(1).find_map(|word| word.strip_prefix(letter)?.parse().ok())
}

#[track_caller]
pub fn assert_reads_back(print: &Print) {
    let decoded = try_decode(&print.file, json!({})).unwrap();
    decoded
        .toolpath
        .moves()
        .zip(print.toolpath.moves())
        .for_each(|(read, sliced)| assert_eq!(read, sliced));
    assert!(decoded.toolpath == print.toolpath);
    // What only planning knows is not in the file.
    let mut expected = print.summary.clone();
    (expected.steps, expected.pores, expected.warnings) = (Vec::new(), None, Vec::new());
    assert_eq!(decoded.summary.totals, expected);
}
