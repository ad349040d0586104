#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(model) = beadwork::Model::read(bytes, "") {
        assert!(model.mesh().vertices.iter().all(|vertex| vertex.is_finite()));
    }
});
