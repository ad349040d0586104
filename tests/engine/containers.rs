//! The files that printers take: binary G-code, a sliced 3MF, and each display's thumbnails.

use crate::common::files::*;
use crate::common::*;
use base64::Engine;
use beadwork::{Print, profile};
use std::io::{Cursor, Read};

/// Large enough for several blocks of binary G-code.
fn sliced(gcode: Value) -> Print {
    let parts = [Shape::star(&[20.0, 9.0, 18.0, 9.0], 14.0), Shape::block(6.0, 12.0, 1.0)];
    slice_all(&parts, &json!({"material": "PETG", "gcode": gcode}))
}

fn number(bytes: &[u8]) -> usize {
    bytes.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// A block of binary G-code, by Prusa's specification.
struct Block<'a> {
    kind: usize,
    compression: usize,
    size: usize,
    parameters: Vec<usize>,
    data: &'a [u8],
}

fn blocks(file: &[u8]) -> Vec<Block<'_>> {
    let mut rest = file.strip_prefix(b"GCDE\x01\0\0\0\x01\0").unwrap();
    let mut blocks = Vec::new();
    while !rest.is_empty() {
        let kind = number(&rest[..2]);
        let compression = number(&rest[2..4]);
        let header = if compression == 0 { 8 } else { 12 };
        let start = header + if kind == 5 { 6 } else { 2 };
        let end = start + number(&rest[header - 4..header]);
        assert_eq!(number(&rest[end..end + 4]), crc32fast::hash(&rest[..end]) as usize);
        let parameters = rest[header..start].chunks(2).map(number).collect();
        let size = number(&rest[4..8]);
        blocks.push(Block { kind, compression, size, parameters, data: &rest[start..end] });
        rest = &rest[end + 4..];
    }
    blocks
}

fn entry(zip: &[u8], path: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(zip)).unwrap();
    archive.by_name(path).unwrap().read_to_end(&mut bytes).unwrap();
    bytes
}

fn png_pixels(file: &[u8]) -> Vec<u8> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

/// The file in the comments with this tag.
fn commented(text: &str, tag: &str) -> Vec<u8> {
    let (_, rest) = text.split_once(&format!("\n; {tag} begin ")).unwrap();
    let lines = rest.lines().skip(1).take_while(|line| !line.ends_with(" end"));
    let letters: String = lines.map(|line| &line[2..]).collect();
    base64::engine::general_purpose::STANDARD.decode(letters).unwrap()
}

#[test]
fn a_container_holds_the_commands_of_the_plain_file_and_the_lines_count_in_its_text() {
    let plain = sliced(json!({}));
    assert_eq!((plain.extension, &plain.text), ("gcode", &None));
    for container in ["bgcode", "gcode.3mf"] {
        let mut print = sliced(json!({"container": container}));
        let text = print.text.take().unwrap();
        assert_eq!(print.extension, container);
        assert!(beadwork::is_gcode(&print.file));
        let [packed, unpacked] = [&text, &plain.file].map(|file| str::from_utf8(file).unwrap());
        assert!(commands(packed) == commands(unpacked));

        let reopened = try_decode(&print.file, json!({})).unwrap();
        assert!(reopened.text.ends_with(&text));
        assert_eq!(reopened.summary.totals.seconds, print.summary.seconds);
        assert_eq!(reopened.summary.totals.filament_grams, plain.summary.filament_grams);
        print.file = text;
        assert_reads_back(&print);
    }
}

#[test]
fn binary_gcode_has_its_blocks_in_the_order_and_the_form_that_the_firmware_reads() {
    let thumbnails =
        json!([{"width": 313, "height": 173, "format": "qoi"}, {"width": 16, "height": 8}]);
    let print =
        sliced(json!({"container": "bgcode", "printerModel": "MK4S", "thumbnails": thumbnails}));
    let blocks = blocks(&print.file);
    let (head, gcode) = blocks.split_at(6);
    assert_eq!(head.iter().map(|block| block.kind).collect::<Vec<_>>(), [0, 3, 5, 5, 4, 2]);
    assert!(head.iter().all(|block| block.compression == 0 && !block.data.is_empty()));

    let printer = String::from_utf8_lossy(head[1].data);
    let grams = format!("filament used [g]={:.2}", print.summary.filament_grams);
    for line in ["printer_model=MK4S", "filament_type=PETG", "max_layer_z=14", &grams] {
        assert!(printer.lines().any(|stated| stated == line), "{line} in {printer}");
    }
    assert_eq!([&head[2].parameters, &head[3].parameters], [&[2, 313, 173], &[0, 16, 8]]);
    assert_eq!(qoi::decode_to_vec(head[2].data).unwrap().1.len(), 313 * 173 * 4);
    assert_eq!(png_pixels(head[3].data).len(), 16 * 8 * 4);

    assert!(gcode.len() > 1);
    let text = print.text.as_ref().unwrap();
    let mut end = 0;
    for block in gcode {
        end += block.size;
        assert_eq!((block.kind, block.compression, text[end - 1]), (1, 3, b'\n'));
        assert!(block.size < 1 << 16);
    }
    assert_eq!(end, text.len());
    assert!(gcode.iter().map(|block| block.data.len()).sum::<usize>() < text.len() / 2);
}

#[test]
fn a_sliced_3mf_describes_its_plate_as_bambus_printers_expect() {
    let print = sliced(json!({
        "container": "gcode.3mf",
        "printerModel": "Bambu Lab P1S",
        "buildPlate": "cool",
    }));
    let text = |path: &str| String::from_utf8(entry(&print.file, path)).unwrap();
    let gcode = text("Metadata/plate_1.gcode");
    assert!(
        gcode.starts_with("; HEADER_BLOCK_START\n")
            && gcode.contains("\n; total layer number: 70\n")
    );
    let checksum = format!("{:x}", md5::compute(&gcode)).to_uppercase();
    assert_eq!(text("Metadata/plate_1.gcode.md5"), checksum);
    for (path, side) in [("Metadata/plate_1.png", 512), ("Metadata/plate_1_small.png", 128)] {
        assert_eq!(png_pixels(&entry(&print.file, path)).len(), side * side * 4);
    }

    let info = text("Metadata/slice_info.config");
    let time = format!(r#""prediction" value="{:.0}""#, print.summary.seconds);
    for fact in [r#""printer_model_id" value="C12""#, r#"type="PETG""#, &time] {
        assert!(info.contains(fact), "{fact} in {info}");
    }
    // The block is 6 by 12, and its outer wall runs half a line inside that.
    let layout: Value = serde_json::from_str(&text("Metadata/plate_1.json")).unwrap();
    assert_near(layout["bbox_objects"][1]["area"].as_f64().unwrap(), 5.55 * 11.55, 1.0);
    assert_eq!(layout["bed_type"], "cool_plate");

    // Every entry that another names is there.
    let links = [
        "_rels/.rels",
        "Metadata/_rels/model_settings.config.rels",
        "Metadata/model_settings.config",
    ];
    for listing in links.map(text) {
        let values = listing.split('"').map(|value| value.trim_start_matches('/'));
        for path in
            values.filter(|value| value.starts_with("Metadata/") || value.starts_with("3D/"))
        {
            assert!(!entry(&print.file, path).is_empty());
        }
    }
}

#[test]
fn a_printers_name_cannot_break_a_container() {
    let odd = |container| sliced(json!({"container": container, "printerModel": "<\"a\nb=&"})).file;
    let info = String::from_utf8(entry(&odd("gcode.3mf"), "Metadata/slice_info.config")).unwrap();
    assert!(info.contains("value=\"&lt;&quot;a-b=&amp;\""), "{info}");
    assert!(blocks(&odd("bgcode"))[1].data.starts_with(b"filament_type="));
}

#[test]
fn a_paste_printer_gets_text_whatever_the_container() {
    let settings = json!({"machine": "ceramic-delta", "gcode": {"container": "bgcode"}});
    let print = slice_all(&[Shape::block(30.0, 30.0, 5.0)], &settings);
    assert!(print.extension == "gcode" && print.file.starts_with(b"; generated by"));
}

/// The width and the pixels of the COLPIC in the lines with this tag, in 8 bits for each channel.
fn colpic(text: &str, tag: &str) -> (usize, Vec<[u8; 3]>) {
    let lines: Vec<&str> = text.split(['\r', '\n']).filter(|line| line.contains(tag)).collect();
    let (last, full) = lines.split_last().unwrap();
    assert!(last.starts_with(";;") && full.iter().all(|line| line.len() == 1023));
    let letters = lines.iter().flat_map(|line| line.split_once(tag).unwrap().1.bytes());
    let sixes: Vec<u32> =
        letters.map(|letter| u32::from(if letter == b'~' { 44 } else { letter - 48 })).collect();
    let words = sixes.chunks(4).map(|four| four.iter().fold(0, |word, six| word << 6 | six));
    let file: Vec<u8> = words.flat_map(|word| word.to_be_bytes().into_iter().skip(1)).collect();

    let header: Vec<usize> = file[..32].chunks(4).map(number).collect();
    assert_eq!([header[0], header[3]], [3, 0x05DD_C33C]);
    let (palette, runs) = file[32..].split_at(header[4]);
    let mut runs = runs[..header[5]].iter().map(|&byte| usize::from(byte));
    let mut pixels = Vec::new();
    let mut page = 0;
    while let Some(byte) = runs.next() {
        if byte >> 5 == 7 {
            page = byte & 31;
            continue;
        }
        let length = if byte >> 5 == 0 { runs.next().unwrap() } else { byte >> 5 };
        let colour = number(&palette[2 * (32 * page + (byte & 31))..][..2]);
        pixels.extend(vec![
            [colour >> 11 << 3, colour >> 5 << 2, colour << 3]
                .map(|value| value as u8);
            length
        ]);
    }
    assert_eq!(pixels.len(), header[1] * header[2]);
    (header[1], pixels)
}

#[test]
fn a_jpg_and_a_colpic_show_what_the_png_does() {
    let size = |format| json!({"width": 160, "height": 120, "format": format});
    let small = json!({"width": 8, "height": 8, "format": "colpic"});
    let print = sliced(json!({"thumbnails": [size("colpic"), small, size("jpg"), size("png")]}));
    assert_reads_back(&print);
    let text = String::from_utf8(print.file).unwrap();
    // A firmware that ends lines only at a line feed must find every command.
    assert!(text.split('\r').skip(1).all(|rest| rest.starts_with([';', '\n'])));
    assert_eq!(colpic(&text, ";simage:").0, 8);

    let png = png_pixels(&commented(&text, "thumbnail"));
    let jpg = zune_jpeg::JpegDecoder::new(zune_jpeg::zune_core::bytestream::ZCursor::new(
        commented(&text, "thumbnail_JPG"),
    ))
    .decode()
    .unwrap();
    let (width, colpic) = colpic(&text, ";gimage:");
    assert_eq!(width, 160);
    for other in [colpic.as_flattened(), &jpg] {
        assert_eq!(other.len(), 160 * 120 * 3);
        let solid = png.chunks(4).zip(other.chunks(3)).filter(|(rgba, _)| rgba[3] == 255);
        let errors: Vec<f64> = solid.map(|(rgba, rgb)| rgba[0].abs_diff(rgb[0]).into()).collect();
        assert!(errors.len() > 1000 && errors.iter().sum::<f64>() / (errors.len() as f64) < 10.0);
    }
}

#[test]
fn a_profile_chooses_the_container_and_the_thumbnails() {
    let import = |ini: &str| profile::import(&[(ini.as_bytes(), "p.ini")], &[]).unwrap();
    let prusa = import("binary_gcode = 1\nprinter_model = COREONE");
    assert_eq!(json!(prusa.container), "bgcode");
    assert_eq!(prusa.settings["gcode"]["printerModel"], "COREONE");
    assert_eq!(json!(import("printer_model = Bambu Lab A1").container), "gcode.3mf");
    // A program that slices with the imported settings alone still gets text.
    let block = Shape::block(5.0, 5.0, 1.0).binary_stl();
    assert_eq!(try_slice(&block, prusa.settings).unwrap().extension, "gcode");

    let neptune = import("thumbnails = 320x320/COLPIC/#30394F, 96x96\nthumbnails_format = JPG");
    let square = |side, format| json!({"width": side, "height": side, "format": format});
    assert_eq!(
        neptune.settings["gcode"]["thumbnails"],
        json!([square(320, "colpic"), square(96, "jpg")])
    );
    assert_eq!(neptune.warnings, [""; 0]);
    for unmade in ["70x70/BTT_TFT", "2000x2000/PNG"] {
        let warnings = import(&format!("thumbnails = {unmade}")).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(unmade), "{warnings:?}");
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn best_sellers_get_the_files_that_they_take() {
    for (printer, container, first_format) in [
        ("bambu-lab-a1-mini", json!("gcode.3mf"), Value::Null),
        ("elegoo-neptune-4", Value::Null, json!("colpic")),
        ("prusa-mk4s", json!("bgcode"), json!("qoi")),
        ("creality-k1", Value::Null, json!("png")),
    ] {
        let file = corpus(&format!("profiles/orca/{printer}/printer.json"));
        let import = profile::import(&[(&file, printer)], &[]).unwrap();
        assert_eq!(
            [&json!(import.container), &import.settings["gcode"]["thumbnails"][0]["format"]],
            [&container, &first_format]
        );
    }
}
