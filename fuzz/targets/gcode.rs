#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    beadwork::is_gcode(bytes);
    if let Ok(decoded) = beadwork::decode_gcode(bytes, "", &Default::default(), beadwork::Progress::SILENT) {
        let totals = &decoded.summary.totals;
        assert!(totals.seconds.is_finite() && totals.filament_mm.is_finite());
        assert!(decoded.toolpath.moves().all(|(_, step)| step.to.is_finite() && step.width.is_finite()));
    }
});
