//! The rarer long jobs, for JavaScript: sleeves, finding the best way up, and measuring a print
//! against its models. The types that callers see are in `types.d.ts` and `build.d.ts`.

use crate::rebuild::Deviation;
use crate::settings::SleeveSettings;
use crate::wasm::output::{self, assign, plain};
use crate::wasm::progress::with_progress;
use crate::wasm::{input, kept};
use crate::{api, build};
use glam::DAffine3;
use js_sys::Float32Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = sleeveGcode, skip_typescript)]
pub fn sleeve_gcode(settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let settings: SleeveSettings = input::settings(settings)?;
    with_progress(options, |progress| {
        let relief = input::optional_file(options, "relief", "The relief")?;
        let relief = relief.as_ref().map(|file| (&file.bytes[..], &file.name[..]));
        let sleeve = api::sleeve_gcode(&settings, relief, progress)?;
        let steps = [
            ("stepsPerMm", sleeve.steps_per_mm.into()),
            ("stepsPerDegree", sleeve.steps_per_degree.into()),
        ];
        let print = output::print(sleeve.print);
        assign(input::field(&print, "summary"), steps);
        Ok(print)
    })
}

#[wasm_bindgen(js_name = orientModels, skip_typescript)]
pub fn orient_models(
    models: &JsValue,
    settings: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsValue> {
    with_progress(options, |progress| {
        let project = input::project(models, settings)?;
        let settings = project.resolved_settings()?;
        Ok(plain(&build::best_placements(&project.parts(), &settings, progress)?))
    })
}

#[wasm_bindgen(js_name = checkPrint, skip_typescript)]
pub fn check_print(
    models: &JsValue,
    settings: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsValue> {
    with_progress(options, |progress| {
        let project = input::whole_project(models, settings)?;
        let settings = project.resolved_settings()?;
        api::can_check_print(&settings)?;
        let parts = project.parts();
        let slicing = progress.within(0.0, 0.4);
        let print =
            kept::STEPS.with(|cache| api::slice_again(&parts, None, &settings, cache, slicing))?;
        let measuring = progress.within(0.4, 1.0);
        Ok(deviation(&api::check_print(&parts, &settings, &print.toolpath, measuring)?))
    })
}

fn deviation(deviation: &Deviation) -> JsValue {
    let fields = [
        ("distances", Float32Array::from(&deviation.distances[..]).into()),
        ("meanMm", deviation.mean_mm.into()),
        ("lostPercent", deviation.lost_percent.into()),
    ];
    assign(output::mesh(&deviation.mesh, DAffine3::IDENTITY), fields)
}
