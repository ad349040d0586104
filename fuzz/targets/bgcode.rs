//! Wraps the input as one block with a right size and checksum, which chance would never get past.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [kind, compression, encoding, size, data @ ..] = bytes else { return };
    let mut block = vec![kind % 6, 0, compression % 4, 0];
    if compression % 4 > 0 {
        block.extend(u32::from(*size).to_le_bytes());
    }
    block.extend([&(data.len() as u32).to_le_bytes()[..], &[encoding % 3, 0], data].concat());
    let file = [b"GCDE\x01\0\0\0\x01\0", &block[..], &crc32fast::hash(&block).to_le_bytes()].concat();
    let _ = beadwork::decode_gcode(&file, "", &Default::default(), beadwork::Progress::SILENT);
});
