//! What a meter's page says.

mod assumptions;
mod link;
mod procedures;
mod registers;
mod types;

use super::document::{Block, Section, Text};
use super::picture::Picture;
use crate::ir::{About, Device};

pub(super) fn page(device: &Device) -> Section {
    let mut blocks = introduction(&device.about);
    let source = device.source.iter().map(|source| format!("Source: {}", source.trim()));
    blocks.extend(source.map(paragraph));
    let map = vec![
        paragraph("Each row starts at the address beside it. Empty stretches are left out."),
        Block::Picture(Picture::of(device)),
    ];
    let chapters = [
        ("Link", link::blocks(device)),
        ("Register map", map),
        ("Fields", registers::blocks(device)),
        ("Types", types::blocks(device)),
        ("Writing", procedures::writing(device)),
        ("Commands", procedures::commands(device)),
        ("Archives", procedures::archives(device)),
        ("Assumptions", assumptions::blocks(device)),
    ];
    let chapters = chapters.into_iter().filter(|(_, blocks)| !blocks.is_empty());
    blocks.extend(
        chapters
            .map(|(title, blocks)| Block::Section(Section { title: Text::plain(title), blocks })),
    );
    Section { title: Text::plain(&device.title), blocks }
}

fn paragraph(text: impl AsRef<str>) -> Block {
    Block::Paragraph(Text::prose(text))
}

/// An item's doc, as paragraphs.
fn introduction(about: &About) -> Vec<Block> {
    let paragraphs = about.doc.iter().flat_map(|doc| doc.split("\n\n"));
    paragraphs
        .filter(|text| !text.trim().is_empty())
        .map(|text| paragraph(sentence(text)))
        .collect()
}

/// The text, with a full stop if it ends in a word.
fn sentence(text: &str) -> String {
    let text = text.trim();
    let open = text.ends_with(|c: char| c.is_alphanumeric() || ")`".contains(c));
    format!("{text}{}", if open { "." } else { "" })
}

/// A table cell with an item's doc, further sentences about it, and what is assumed of it.
fn description(about: &About, notes: impl IntoIterator<Item = String>) -> Text {
    let assumed = about.assumed.iter().map(|note| format!("Assumed: {note}"));
    let all = about.doc.iter().cloned().chain(notes).chain(assumed);
    Text::join(all.map(|text| Text::prose(sentence(&text))), " ")
}
