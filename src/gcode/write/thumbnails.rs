//! Pictures of the print in the file's comments, in PrusaSlicer's form.
//!
//! The print is drawn once, for the largest thumbnail. Each is then scaled down from that, encoded
//! as PNG or QOI, and written in Base64.

use super::picture::{DepthImage, ProjectedBeads};
use crate::gcode::text::Text;
use crate::settings::{Settings, Thumbnail, ThumbnailFormat};
use crate::toolpath::Toolpath;
use base64::Engine;

/// Characters of Base64 in a line. With its "; " that is 80, which fits every firmware's buffer.
const LINE_LENGTH: usize = 78;

/// The thumbnails still to be drawn. They have their own copy of the beads, so that they can be
/// drawn while the toolpath is finished and written.
pub struct Thumbnails<'a> {
    settings: &'a Settings,
    /// `None` if no thumbnail is asked for.
    beads: Option<ProjectedBeads>,
}

impl<'a> Thumbnails<'a> {
    pub fn of(toolpath: &Toolpath, settings: &'a Settings) -> Self {
        let are_wanted = !settings.gcode.thumbnails.is_empty();
        Self { settings, beads: are_wanted.then(|| ProjectedBeads::of(toolpath)) }
    }

    /// Draws them, and returns their comments.
    pub fn write(self) -> Text {
        let mut text = Text::default();
        let Some(beads) = &self.beads else { return text };
        let thumbnails = &self.settings.gcode.thumbnails;
        let sides = thumbnails.iter().map(|thumbnail| thumbnail.width.max(thumbnail.height));
        let image = DepthImage::of(beads, sides.fold(0, u32::max), self.settings.line_width as f32);
        for thumbnail in thumbnails {
            let file = encode(&image.rgba(thumbnail.width, thumbnail.height), thumbnail);
            write_block(&mut text, &file, thumbnail);
        }
        text
    }
}

fn write_block(text: &mut Text, file: &[u8], &Thumbnail { width, height, format }: &Thumbnail) {
    let encoded = base64::engine::general_purpose::STANDARD.encode(file);
    let tag = if format == ThumbnailFormat::Qoi { "thumbnail_QOI" } else { "thumbnail" };
    text.lines_of(&format!(";\n; {tag} begin {width}x{height} {}", encoded.len()));
    for start in (0..encoded.len()).step_by(LINE_LENGTH) {
        let end = encoded.len().min(start + LINE_LENGTH);
        text.put("; ").line(&encoded[start..end]);
    }
    text.lines_of(&format!("; {tag} end\n;"));
}

fn encode(rgba: &[u8], &Thumbnail { width, height, format }: &Thumbnail) -> Vec<u8> {
    const CANNOT_FAIL: &str = "the pixels match the size, and are written to memory";
    if format == ThumbnailFormat::Qoi {
        return qoi::encode_to_vec(rgba, width, height).expect(CANNOT_FAIL);
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(rgba)).expect(CANNOT_FAIL);
    file
}
