//! The files of resin machines, which hold an image for each layer in place of G-code.
//!
//! `goo`, `photons` and `sl1` each write and read one format. `write` picks among them by the
//! settings, and `open` by a file's content. Readers do not know the file's name, so their messages
//! start with a verb ("is empty.") and the caller puts the name first.

mod exposures;
mod goo;
mod info;
mod messages;
mod open;
mod photons;
mod picture;
mod sl1;
mod write;

pub use exposures::{Exposures, Frame};
pub use info::ImagesInfo;
#[cfg(feature = "js")]
pub use open::Index;
pub use open::{LayerImages, is_layer_images};
pub use write::encode_layer;
