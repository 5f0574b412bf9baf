//! Styles, textures and layers.

use super::{placements::dim_is, properties::not_negative, *};

/// A rule that a list holds at most one instance of an entity.
macro_rules! at_most_one {
    ($entity:ident, $labels:literal, $list:ident, $kind:ident) => {
        rule(
            &[e::$entity],
            $labels,
            concat!(stringify!($list), " holds at most one ", stringify!($kind), "."),
            |it| it.at_most(1, e::$kind, a::$list),
        )
    };
}

const PIXELS: &[Name] = &[e::IfcPixelTexture];

pub(super) const RULES: &[Rule] = &[
    rule(&[e::IfcStyledItem], "WR11", "A styled item has exactly one style assignment.", |it| {
        it.size_is(a::Styles, Some(1), "")
    }),
    rule(
        &[e::IfcStyledItem],
        "WR12 ApplicableItem",
        "A styled item does not style another.",
        |it| it.must_not_be(a::Item, e::IfcStyledItem, "style the geometry itself"),
    ),
    at_most_one!(IfcSurfaceStyle, "WR11 MaxOneShading", Styles, IfcSurfaceStyleShading),
    at_most_one!(IfcSurfaceStyle, "WR12 MaxOneLighting", Styles, IfcSurfaceStyleLighting),
    at_most_one!(IfcSurfaceStyle, "WR13 MaxOneRefraction", Styles, IfcSurfaceStyleRefraction),
    at_most_one!(IfcSurfaceStyle, "WR14 MaxOneTextures", Styles, IfcSurfaceStyleWithTextures),
    at_most_one!(
        IfcSurfaceStyle,
        "WR15 MaxOneExtDefined",
        Styles,
        IfcExternallyDefinedSurfaceStyle
    ),
    at_most_one!(IfcFillAreaStyle, "WR11 MaxOneColour", FillStyles, IfcColour),
    at_most_one!(
        IfcFillAreaStyle,
        "WR12 MaxOneExtHatchStyle",
        FillStyles,
        IfcExternallyDefinedHatchStyle
    ),
    rule(
        &[e::IfcFillAreaStyle],
        "WR13 ConsistentHatchStyleDef",
        "A fill is one external hatch style alone, or at most one colour with either hatching or tiles.",
        consistent_fill,
    ),
    rule(&[e::IfcFillAreaStyleHatching], "WR21", "Hatch lines repeat in one direction.", |it| {
        it.must_not_be(
            a::StartOfNextHatchLine,
            e::IfcTwoDirectionRepeatFactor,
            "use an IfcOneDirectionRepeatFactor or a distance",
        )
    }),
    dim_is!(IfcFillAreaStyleHatching, "WR22 PatternStart2D", PatternStart, 2),
    dim_is!(IfcFillAreaStyleHatching, "WR23 RefHatchLine2D", PointOfReferenceHatchLine, 2),
    rule(
        &[e::IfcCurveStyle],
        "WR11 MeasureOfWidth",
        "CurveWidth is a positive length, or the description 'by layer'.",
        |it| {
            let width = it.get(a::CurveWidth);
            broken_if(
                width.is_set()
                    && !width.is(e::IfcPositiveLengthMeasure)?
                    && !(width.is(e::IfcDescriptiveMeasure)? && width.text()? == "by layer"),
            )?;
            it.fault(
                width,
                format!("has the CurveWidth {}, which is no positive length", shown(width)),
                "write an IFCPOSITIVELENGTHMEASURE, or IFCDESCRIPTIVEMEASURE('by layer')",
            )
        },
    ),
    rule(
        &[e::IfcCurveStyle],
        "IdentifiableCurveStyle",
        "A curve style has a font, a width or a colour.",
        |it| it.needs_one_of(&[a::CurveFont, a::CurveWidth, a::CurveColour]),
    ),
    not_negative!(
        IfcCurveStyleFontPattern,
        "WR01 VisibleLengthGreaterEqualZero",
        VisibleSegmentLength
    ),
    rule(
        &[e::IfcDraughtingPreDefinedColour],
        "WR31 PreDefinedColourNames",
        "Its Name is one of the predefined colours.",
        |it| {
            it.text_among(
                a::Name,
                &[
                    "black", "red", "green", "blue", "yellow", "magenta", "cyan", "white",
                    "by layer",
                ],
            )
        },
    ),
    rule(
        &[e::IfcDraughtingPreDefinedCurveFont],
        "WR31 PreDefinedCurveFontNames",
        "Its Name is one of the predefined line patterns.",
        |it| {
            it.text_among(
                a::Name,
                &["continuous", "chain", "chain double dash", "dashed", "dotted", "by layer"],
            )
        },
    ),
    rule(
        &[e::IfcDraughtingPreDefinedTextFont],
        "WR31",
        "Its Name is one of the two ISO 3098 fonts.",
        |it| it.text_among(a::Name, &["ISO 3098-1 font A", "ISO 3098-1 font B"]),
    ),
    rule(
        &[e::IfcTextStyleFontModel],
        "WR31 MeasureOfFontSize",
        "FontSize is a length greater than 0.",
        |it| it.must_be(a::FontSize, &[e::IfcLengthMeasure]).or_else(|| it.positive(a::FontSize)),
    ),
    rule(
        &[e::IfcTextLiteralWithExtent],
        "WR31",
        "The extent of a text has no placement of its own.",
        |it| it.must_not_be(a::Extent, e::IfcPlanarBox, "use a plain IfcPlanarExtent"),
    ),
    rule(
        &[e::IfcPresentationLayerAssignment],
        "ApplicableItems",
        "Only shape representations and geometry are put on a layer.",
        |it| {
            it.members_must_be(
                a::AssignedItems,
                &[e::IfcShapeRepresentation, e::IfcGeometricRepresentationItem, e::IfcMappedItem],
            )
        },
    ),
    // IFC4X3 writes these names in mixed case, in which nothing would match.
    rule(
        &[e::IfcPresentationLayerWithStyle],
        "ApplicableOnlyToItems",
        "Only geometry, not a whole representation, is put on a layer with a style.",
        |it| {
            it.members_must_be(
                a::AssignedItems,
                &[e::IfcGeometricRepresentationItem, e::IfcMappedItem],
            )
        },
    ),
    rule(
        &[e::IfcBlobTexture],
        "WR11 SupportedRasterFormat",
        "RasterFormat is BMP, JPG, GIF or PNG.",
        |it| it.text_among(a::RasterFormat, &["BMP", "JPG", "GIF", "PNG"]),
    ),
    rule(
        &[e::IfcBlobTexture],
        "RasterCodeByteStream",
        "RasterCode is a whole number of bytes.",
        |it| whole_bytes(it, it.get(a::RasterCode)),
    ),
    rule(PIXELS, "WR21 MinPixelInS", "Width is at least 1.", |it| it.positive(a::Width)),
    rule(PIXELS, "WR22 MinPixelInT", "Height is at least 1.", |it| it.positive(a::Height)),
    rule(PIXELS, "WR23 NumberOfColours", "A pixel has one to four components.", |it| {
        it.within(a::ColourComponents, 1. ..=4.)
    }),
    rule(PIXELS, "WR24 SizeOfPixelList", "There are Width times Height pixels.", |it| {
        let (width, height, pixels) =
            (it.get(a::Width).integer()?, it.get(a::Height).integer()?, it.get(a::Pixel).size()?);
        broken_if(i128::from(width) * i128::from(height) != pixels as i128)?;
        it.fault(
            it.get(a::Pixel),
            format!("has {}, for an image of {width} by {height}", count(pixels, "pixel")),
            "list Width times Height pixels",
        )
    }),
    rule(
        PIXELS,
        "PixelAsByteAndSameLength",
        "All pixels are the same whole number of bytes.",
        |it| {
            let same_length = || {
                it.members_agree(
                    a::Pixel,
                    |pixel| pixel.written()?.bit_length(),
                    |bits| format!("{bits} bits long"),
                )
            };
            it.get(a::Pixel).members().find_map(|pixel| whole_bytes(it, pixel)).or_else(same_length)
        },
    ),
    rule(
        &[e::IfcTextureMap],
        "WR11",
        "A texture map annotates a surface model or a faceted B-rep.",
        |it| {
            let kinds = [
                e::IfcShellBasedSurfaceModel,
                e::IfcFaceBasedSurfaceModel,
                e::IfcFacetedBrep,
                e::IfcFacetedBrepWithVoids,
            ];
            let help = || {
                format!("use it in an IfcAnnotationSurface whose Item is an {}", it.either(&kinds))
            };
            let Some(surface) = it.referrers_in(a::AnnotatedSurface)?.next() else {
                return it.fault_of_whole("annotates no surface", help());
            };
            let item = surface.get(a::Item);
            broken_if(item.is_set() && !item.is_any(&kinds)?)?;
            it.fault(item, format!("annotates {}, which has no faces to map", shown(item)), help())
        },
    ),
];

fn consistent_fill(it: &Subject) -> Outcome {
    let styles = it.get(a::FillStyles);
    let of = |kind| styles.members().filter(|style| style.is(kind) == Some(true)).count();
    let [external, colours, hatchings, tiles] = [
        e::IfcExternallyDefinedHatchStyle,
        e::IfcColour,
        e::IfcFillAreaStyleHatching,
        e::IfcFillAreaStyleTiles,
    ]
    .map(of);
    let problem = match () {
        () if external > 0 && external + colours + hatchings + tiles > 1 => {
            "an external hatch style with other fill styles"
        }
        () if colours > 1 => "several colours",
        () if hatchings > 0 && tiles > 0 => "hatching with tiles",
        () => return None,
    };
    it.fault(
        styles,
        format!("combines {problem}"),
        "use an external hatch style alone, or one colour with either hatching or tiles",
    )
}

fn whole_bytes(it: &Subject, binary: Value) -> Outcome {
    let bits = binary.written()?.bit_length().filter(|bits| bits % 8 != 0)?;
    it.fault(
        binary,
        format!("has a binary of {bits} bits, which is no whole number of bytes"),
        "write \"0\", then two hexadecimal digits for each byte",
    )
}
