//! Pictures of the print: a toolpath goes in, and comments or a container's pictures come out.
//!
//! The print is drawn once, for the largest thumbnail. Each is then scaled down from that and
//! encoded. In G-code it stands as comments, in the form that its format's readers look for.

use super::colpic;
use super::picture::{DepthImage, ProjectedBeads};
use crate::formats::sliced_3mf::PICTURE_SIDES;
use crate::gcode::text::Text;
use crate::message::{Result, whole_engine};
use crate::settings::{Container, Settings, Thumbnail, ThumbnailFormat};
use crate::toolpath::Toolpath;
use base64::Engine;

/// Characters of Base64 in a line. With its "; " that is 80, which fits every firmware's buffer.
const LINE_LENGTH: usize = 78;
const CANNOT_FAIL: &str = "the pixels match the size, and are written to memory";

/// The thumbnails still to be drawn. They have their own copy of the beads, so that they can be
/// drawn while the toolpath is finished and written.
pub struct Thumbnails {
    in_comments: Vec<Thumbnail>,
    in_container: Vec<Thumbnail>,
    line_width: f32,
    /// `None` if no thumbnail is asked for.
    beads: Option<ProjectedBeads>,
}

/// The thumbnails, drawn and encoded.
#[derive(Default)]
pub struct Pictures {
    pub comments: Text,
    /// For the container to store beside the G-code.
    pub files: Vec<(Thumbnail, Vec<u8>)>,
}

impl Thumbnails {
    /// Fails only in the core.
    pub fn of(toolpath: &Toolpath, settings: &Settings) -> Result<Self> {
        let asked = settings.gcode.thumbnails.clone();
        let (in_comments, in_container): (Vec<_>, Vec<_>) = match settings.container() {
            Container::Text => (asked, Vec::new()),
            // It has no kind of block for COLPIC.
            Container::Binary => {
                asked.into_iter().partition(|thumbnail| thumbnail.format == ThumbnailFormat::Colpic)
            }
            Container::ThreeMf => {
                (asked, whole_engine!(Ok(PICTURE_SIDES.map(Thumbnail::square).to_vec()))?)
            }
        };
        let are_wanted = !in_comments.is_empty() || !in_container.is_empty();
        let beads = are_wanted.then(|| ProjectedBeads::of(toolpath));
        Ok(Self { in_comments, in_container, line_width: settings.line_width as f32, beads })
    }

    /// Fails only in the core.
    pub fn draw(self) -> Result<Pictures> {
        let mut pictures = Pictures::default();
        let Some(beads) = &self.beads else { return Ok(pictures) };
        let all = self.in_comments.iter().chain(&self.in_container);
        let sides = all.map(|thumbnail| thumbnail.width.max(thumbnail.height));
        let image = DepthImage::of(beads, sides.fold(0, u32::max), self.line_width);
        for (index, thumbnail) in self.in_comments.iter().enumerate() {
            let file = encode(&image, thumbnail)?;
            write_comments(&mut pictures.comments, &file, thumbnail, &self.in_comments[..index])?;
        }
        for thumbnail in self.in_container {
            let file = encode(&image, &thumbnail)?;
            pictures.files.push((thumbnail, file));
        }
        Ok(pictures)
    }
}

/// In PrusaSlicer's form, unless it is a COLPIC. `earlier` are those that the text already has.
fn write_comments(
    text: &mut Text,
    file: &[u8],
    thumbnail: &Thumbnail,
    earlier: &[Thumbnail],
) -> Result<()> {
    let tag = match thumbnail.format {
        ThumbnailFormat::Png => "thumbnail",
        ThumbnailFormat::Qoi => "thumbnail_QOI",
        ThumbnailFormat::Jpg => "thumbnail_JPG",
        ThumbnailFormat::Colpic => {
            return whole_engine!({
                let is_first = earlier.iter().all(|other| other.format != thumbnail.format);
                colpic::write(text, file, is_first);
                Ok(())
            });
        }
    };
    let Thumbnail { width, height, .. } = thumbnail;
    let encoded = base64::engine::general_purpose::STANDARD.encode(file);
    text.lines_of(&format!(";\n; {tag} begin {width}x{height} {}", encoded.len()));
    for start in (0..encoded.len()).step_by(LINE_LENGTH) {
        let end = encoded.len().min(start + LINE_LENGTH);
        text.put("; ").line(&encoded[start..end]);
    }
    text.lines_of(&format!("; {tag} end\n;"));
    Ok(())
}

fn encode(image: &DepthImage, &Thumbnail { width, height, format }: &Thumbnail) -> Result<Vec<u8>> {
    let rgba = image.rgba(width, height);
    match format {
        ThumbnailFormat::Png => Ok(png(&rgba, width, height)),
        ThumbnailFormat::Qoi => Ok(qoi::encode_to_vec(rgba, width, height).expect(CANNOT_FAIL)),
        ThumbnailFormat::Jpg => whole_engine!(Ok(jpg(&opaque(&rgba), width, height))),
        ThumbnailFormat::Colpic => whole_engine!(Ok(colpic::encode(&opaque(&rgba), width, height))),
    }
}

fn png(rgba: &[u8], width: u32, height: u32) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(rgba)).expect(CANNOT_FAIL);
    file
}

/// A baseline JPEG with the standard tables, which is all that a display's own decoder reads.
fn jpg(rgb: &[[u8; 3]], width: u32, height: u32) -> Vec<u8> {
    const QUALITY: u8 = 85;
    let mut file = Vec::new();
    let encoder = jpeg_encoder::Encoder::new(&mut file, QUALITY);
    let colours = jpeg_encoder::ColorType::Rgb;
    encoder.encode(rgb.as_flattened(), width as u16, height as u16, colours).expect(CANNOT_FAIL);
    file
}

/// For the formats without transparency: the picture over the slate grey of a Neptune's display.
fn opaque(rgba: &[u8]) -> Vec<[u8; 3]> {
    const BACKDROP: [u32; 3] = [0x30, 0x39, 0x4F];
    let blend = |pixel: &[u8; 4]| {
        let alpha = u32::from(pixel[3]);
        let mix = |at: usize| (u32::from(pixel[at]) * alpha + BACKDROP[at] * (255 - alpha)) / 255;
        [0, 1, 2].map(|channel| mix(channel) as u8)
    };
    rgba.as_chunks().0.iter().map(blend).collect()
}
