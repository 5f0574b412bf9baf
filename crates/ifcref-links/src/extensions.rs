//! The extensions of file names.

#[rustfmt::skip]
const FILE_EXTENSIONS: &[&str] = &[
    "pdf", "doc", "docx", "docm", "odt", "rtf", "txt", "md", "htm", "html", "xhtml", "xps", "epub", "msg", "eml",
    "xls", "xlsx", "xlsm", "xlsb", "ods", "csv", "tsv", "ppt", "pptx", "odp", "mpp", "xer", "vsd", "vsdx",
    "png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "heic", "svg", "tga", "exr", "hdr", "dds", "ktx2", "psd", "eps",
    "mp3", "mp4", "mov", "avi", "wav", "webm", "zip", "7z", "rar", "gz", "tar",
    "xml", "xsd", "json", "geojson", "yaml", "yml", "ttl", "rdf", "owl", "css", "sqlite", "mdb", "accdb",
    "ifc", "ifczip", "ifcxml", "ifcjson", "ids", "bcf", "bcfzip", "mvdxml", "gbxml", "stp", "stpz", "step", "p21", "igs", "iges",
    "dwg", "dxf", "dwf", "dwfx", "dgn", "rvt", "rfa", "rte", "nwd", "nwc", "nwf", "pln", "pla", "gsm", "skp", "3dm", "3ds",
    "blend", "fcstd", "vwx", "smc", "obj", "mtl", "fbx", "dae", "glb", "gltf", "stl", "ply", "usd", "usdz",
    "e57", "las", "laz", "rcp", "shp", "gml", "kml", "kmz", "gpkg", "ies", "ldt", "pat", "shx", "ttf", "otf", "woff", "woff2",
];

/// Whether the text ends in the extension of a kind of file that models link to.
pub(crate) fn has_file_extension(path: &str) -> bool {
    extension(path).is_some_and(|extension| is_listed(extension, FILE_EXTENSIONS))
}

/// The letters and digits after the last dot of the last name.
pub(crate) fn extension(path: &str) -> Option<&str> {
    let before = path.trim_end_matches(|c: char| c.is_ascii_alphanumeric());
    let extension = &path[before.len()..];
    let stem = before.strip_suffix('.')?;
    (!extension.is_empty() && !stem.is_empty() && !stem.ends_with(['/', '\\'])).then_some(extension)
}

pub(crate) fn is_listed(word: &str, list: &[&str]) -> bool {
    list.iter().any(|listed| listed.eq_ignore_ascii_case(word))
}
