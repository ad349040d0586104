//! Stopping a job at any point: it ends with one error, and leaves the cache as good as a new one.

use crate::common::shapes::{Shape, model_file, object, zip};
use beadwork::settings::{DecodeSettings, Resolve, Settings, SleeveSettings};
use beadwork::{Cache, ErrorCode, Model, Part, Progress, Result, Scene, Stage};
use serde_json::{Value, json};
use std::cell::{Cell, RefCell};

/// Gives a file, or fails.
type Job<'a> = &'a dyn Fn(Progress) -> Result<Vec<u8>>;

/// A tower with an overhang, beside a block.
fn models() -> Vec<Model> {
    let tower =
        Shape::stack(&[[6.0, 6.0, 0.0], [6.0, 6.0, 2.0], [14.0, 12.0, 3.0], [12.0, 12.0, 5.0]]);
    let read = |shape: &Shape| Model::read(&shape.binary_stl(), "part").unwrap();
    [tower, Shape::block(9.0, 9.0, 3.0)].iter().map(read).collect()
}

fn slice(models: &[Model], settings: &Value, cache: &Cache, progress: Progress) -> Result<Vec<u8>> {
    let parts: Vec<Part> = models.iter().map(|model| Part { model, placement: None }).collect();
    Ok(beadwork::slice_again(&parts, None, &Settings::resolve(settings)?, cache, progress)?.file)
}

/// The job's file, and how often it asks whether to stop.
fn run_to_the_end(job: Job) -> (Vec<u8>, usize) {
    let asked = Cell::new(0);
    let never = || {
        asked.set(asked.get() + 1);
        false
    };
    let file = job(Progress::SILENT.stop_when(&never)).unwrap();
    (file, asked.get())
}

/// Says "stop" just once, to the question with this number. Returns whether the job got that far:
/// how many layers the calling thread takes, and so how often it asks, depends on the others.
fn stop_at(question: usize, job: Job) -> bool {
    let asked = Cell::new(0);
    let once = || asked.replace(asked.get() + 1) == question;
    let outcome = job(Progress::SILENT.stop_when(&once))
        .map(drop)
        .map_err(|error| (error.code, error.message));
    if asked.get() <= question {
        assert_eq!(outcome, Ok(()));
        return false;
    }
    assert_eq!(
        outcome,
        Err((ErrorCode::Interrupted, "The call was interrupted.".to_owned())),
        "at {question}"
    );
    assert_eq!(asked.get(), question + 1, "it went on after question {question}");
    true
}

/// About `count` numbers, spread from the first question to the last.
fn spread(questions: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..questions).step_by(questions.div_ceil(count)).chain([questions - 1])
}

#[test]
fn after_a_stop_at_any_point_the_same_cache_gives_the_bytes_of_a_new_one() {
    let models = models();
    let jobs = [
        (json!({ "support": { "style": "tree" }, "infill": { "pattern": "gyroid" } }), 30),
        (json!({ "support": { "style": "block" }, "adhesion": { "style": "raft" } }), 30),
        (json!({ "machine": "ceramic-delta" }), 10),
        (json!({ "machine": "generic-ded" }), 10),
        (json!({ "machine": "generic-lpbf", "support": { "style": "block" } }), 8),
        (json!({ "machine": "photon-s", "layerHeight": 0.1, "support": { "style": "column" } }), 6),
    ];
    for (settings, points) in jobs {
        let (fresh, questions) =
            run_to_the_end(&|progress| slice(&models, &settings, &Cache::default(), progress));
        let mut stops = 0;
        for question in spread(questions, points) {
            let cache = Cache::default();
            stops += usize::from(stop_at(question, &|progress| {
                slice(&models, &settings, &cache, progress)
            }));
            let again = slice(&models, &settings, &cache, Progress::SILENT).unwrap();
            assert!(again == fresh, "{settings} differs after a stop at {question}");
        }
        assert!(stops > 0, "{settings} was never stopped");
    }
}

#[test]
fn a_stopped_slice_leaves_the_steps_of_the_last_one_in_the_cache() {
    let models = models();
    let cache = Cache::default();
    let stages_worked_on = || {
        let stages = RefCell::new(Vec::new());
        let listener = |stage, _| stages.borrow_mut().push(stage);
        slice(&models, &json!({}), &cache, Progress::new(&listener)).unwrap();
        stages.take()
    };
    let from_nothing = stages_worked_on();
    let from_the_cache = stages_worked_on();
    assert!(from_the_cache.len() < from_nothing.len());
    assert!(stop_at(1, &|progress| slice(
        &models,
        &json!({ "layerHeight": 0.1 }),
        &cache,
        progress
    )));
    assert_eq!(stages_worked_on(), from_the_cache);
}

#[test]
fn sleeves_and_decoding_end_with_the_same_error_at_any_point() {
    let gcode = slice(&models(), &json!({}), &Cache::default(), Progress::SILENT).unwrap();
    let decode = |output: &str, progress: Progress| {
        let settings = DecodeSettings::resolve(&json!({ "output": output }))?;
        Ok(beadwork::decode_gcode(&gcode, "parts.gcode", &settings, progress)?
            .file
            .unwrap_or_default())
    };
    let relief = Shape::block(9.0, 5.0, 1.0).binary_stl();
    let sleeve = |progress: Progress| {
        let settings = SleeveSettings::resolve(&json!({ "length": 10, "thickness": 1 }))?;
        Ok(beadwork::sleeve_gcode(&settings, Some((&relief, "relief")), progress)?.print.file)
    };
    let jobs: [Job; 4] = [
        &|progress| decode("none", progress),
        &|progress| decode("asc", progress),
        &|progress| decode("stl", progress),
        &sleeve,
    ];
    for job in jobs {
        let (_, questions) = run_to_the_end(job);
        assert!(spread(questions, 8).filter(|&question| stop_at(question, job)).count() > 0);
    }
}

#[test]
fn reading_a_mesh_can_be_stopped_in_the_middle_of_its_file() {
    let star = Shape::star(&[9.0, 10.0].repeat(4000), 1.0);
    let build = r#"<item objectid="1"/>"#;
    let model = model_file("millimeter", &object(1, &star.mesh_xml()), build);
    let obj = format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}", "f 1 2 3\n".repeat(40_000));
    let files =
        [star.ascii_stl().into_bytes(), obj.into_bytes(), zip(&[("3D/3dmodel.model", &model)])];
    for file in files {
        let read = |progress: Progress| {
            Scene::read_from(&mut &file[..], file.len() as u64, "part", progress)?;
            Ok(Vec::new())
        };
        // Two questions come with fetching the file, and one before repairing its mesh.
        let (_, questions) = run_to_the_end(&read);
        assert!(questions > 3);
        assert!((0..questions).all(|question| stop_at(question, &read)));
    }
}

#[test]
fn every_stage_of_a_slice_asks_whether_to_stop() {
    let stages = on_one_thread(|| {
        let present = Cell::new(Stage::Reading);
        let asking = RefCell::new(Vec::new());
        let listener = |stage, _| present.set(stage);
        let note_stage = || {
            asking.borrow_mut().push(present.get());
            false
        };
        let progress = Progress::new(&listener).stop_when(&note_stage);
        slice(&models(), &json!({ "support": { "style": "tree" } }), &Cache::default(), progress)
            .unwrap();
        asking.take()
    });
    // The tower alone has 25 layers.
    for stage in [Stage::Sections, Stage::Supports, Stage::Paths, Stage::Route, Stage::Writing] {
        assert!(stages.iter().filter(|&&asking| asking == stage).count() >= 25, "{stage:?}");
    }
}

/// The calling thread then takes every layer, and asks before each.
fn on_one_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(work)
}
