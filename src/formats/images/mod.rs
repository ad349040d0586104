//! The files of machines that read no G-code, written and read. Readers' messages have no subject: the caller puts
//! the file's name first.

mod exposures;
mod goo;
mod open;
mod photons;
mod picture;
mod sl1;

pub use exposures::{Exposures, Frame, encode_layer};
#[cfg(feature = "js")]
pub use open::Index;
pub use open::{ImagesInfo, LayerImages, is_layer_images};
