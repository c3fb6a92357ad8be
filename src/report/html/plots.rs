//! Plots as inline SVG. The backend escapes every label.

use super::plain;
use crate::record::{Measurement, SkyPoint, Survey};
use maud::{Markup, PreEscaped};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::collections::{BTreeMap, BTreeSet};

const SQUARE: (u32, u32) = (260, 260);
const WIDE: u32 = 800;
const BARS: usize = 12;
const MOST_DOTS: usize = 200;
const INK: RGBColor = RGBColor(0x33, 0x3d, 0x4b);
const GRID: RGBColor = RGBColor(0xd9, 0xde, 0xe5);
/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const PALETTE: [RGBColor; 8] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    RGBColor(0x00, 0x00, 0x00),
    RGBColor(0x99, 0x99, 0x99),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn svg(size: (u32, u32), draw: impl FnOnce(&Area) -> Drawn) -> Option<Markup> {
    let mut text = String::new();
    {
        let area = SVGBackend::with_string(&mut text, size).into_drawing_area();
        draw(&area).and_then(|()| area.present()).ok()?;
    }
    // Attributes at their default values are a third of the size.
    let defaults = [" opacity=\"1\"", " stroke-width=\"1\"", " stroke=\"none\""];
    Some(PreEscaped(defaults.iter().fold(text, |text, default| text.replace(default, ""))))
}

fn font(size: u32, horizontal: HPos) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK).pos(Pos::new(horizontal, VPos::Center))
}

/// The end of an axis that holds `values`, whatever a record claims.
fn extent(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).fold(0.0, f64::max).clamp(0.01, 1e9) * 1.1
}

fn thinned<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(MOST_DOTS).max(1))
}

fn tick(value: &f64) -> String {
    crate::report::text::quantity(Some(*value + 0.0), "")
}

/// A system has the same colour in every plot; the last colour is for those not listed.
pub fn colours(survey: &Survey) -> BTreeMap<&str, RGBColor> {
    const SYSTEMS: [&str; 7] = ["GPS", "GLONASS", "Galileo", "BDS", "QZSS", "SBAS", "NavIC"];
    let colour = |system| PALETTE[SYSTEMS.iter().position(|&known| known == system).unwrap_or(SYSTEMS.len())];
    survey.sky.iter().map(|point| (&*point.system, colour(&*point.system))).collect()
}

/// A strip of dots for each measurement, on one axis.
pub fn trials(measurements: &[&Measurement]) -> Option<Markup> {
    let unit = plain(&measurements.first()?.unit);
    let end = extent(measurements.iter().flat_map(|row| row.samples.iter().flatten().copied()));
    let rows = measurements.len();
    svg((WIDE, 30 + 34 * rows as u32), |area| {
        let mut builder = ChartBuilder::on(area);
        builder.margin_left(190).margin_right(110).margin_top(4).x_label_area_size(24);
        let mut chart = builder.build_cartesian_2d(0.0..end, 0.0..rows as f64)?;
        let label = |value: &f64| format!("{} {unit}", tick(value));
        let mut mesh = chart.configure_mesh();
        mesh.disable_y_mesh().max_light_lines(0).bold_line_style(GRID).axis_style(INK);
        mesh.label_style(("sans-serif", 14)).x_label_formatter(&label).draw()?;
        for (index, row) in measurements.iter().enumerate() {
            let middle = (rows - index) as f64 - 0.5;
            // Dots step up and down, so that equal values do not hide each other.
            let place = |(nth, value): (usize, &f64)| (value.clamp(0.0, end), middle + (nth % 9) as f64 * 0.075 - 0.3);
            let dots = thinned(&row.samples).flatten().enumerate().map(place);
            chart.draw_series(dots.map(|at| Circle::new(at, 3, PALETTE[0].mix(0.5).filled())))?;
            let median = row.value.map(|value| [-0.42, 0.42].map(|step| (value.clamp(0.0, end), middle + step)));
            chart.draw_series(median.map(|ends| PathElement::new(ends, PALETTE[1].stroke_width(2))))?;
            let (left, y) = chart.backend_coord(&(0.0, middle));
            let name: String = plain(row.name.trim_end_matches(" median")).chars().take(30).collect();
            area.draw(&Text::new(name, (left - 10, y), font(15, HPos::Right)))?;
            let valid = format!("{} of {} valid", row.samples.iter().flatten().count(), row.samples.len());
            area.draw(&Text::new(valid, (WIDE as i32 - 100, y), font(15, HPos::Left)))?;
        }
        Ok(())
    })
}

pub fn scatter(survey: &Survey) -> Option<Markup> {
    survey.offsets.first()?;
    let end = extent(survey.offsets.iter().flatten().copied().chain(survey.cep50).chain(survey.cep95));
    svg(SQUARE, |area| {
        let mut builder = ChartBuilder::on(area);
        builder.margin_top(16).margin_right(4).x_label_area_size(24).y_label_area_size(36);
        let mut chart = builder.build_cartesian_2d(-end..end, -end..end)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_labels(7).y_labels(7).max_light_lines(0).bold_line_style(GRID).axis_style(INK);
        mesh.label_style(("sans-serif", 14)).x_label_formatter(&tick).y_label_formatter(&tick).draw()?;
        let pixel = |east: f64, north: f64| chart.backend_coord(&(east.clamp(-end, end), north.clamp(-end, end)));
        for dot in thinned(&survey.offsets).map(|&[east, north]| pixel(east, north)).collect::<BTreeSet<_>>() {
            area.draw(&Circle::new(dot, 2, PALETTE[0].mix(0.5).filled()))?;
        }
        let centre = pixel(0.0, 0.0);
        for (name, radius) in [("50%", survey.cep50), ("95%", survey.cep95)] {
            let Some(radius) = radius.map(|metres| pixel(metres.abs(), 0.0).0 - centre.0) else { continue };
            area.draw(&Circle::new(centre, radius, PALETTE[1].stroke_width(2)))?;
            area.draw(&Text::new(name, (centre.0, centre.1 - radius - 7), font(13, HPos::Center)))?;
        }
        Ok(())
    })
}

/// North is up and the zenith in the middle.
pub fn sky(survey: &Survey) -> Option<Markup> {
    const HORIZON: f64 = 112.0;
    let placed = survey.sky.iter().filter_map(|point| Some((point, point.elevation?, point.azimuth?)));
    let placed: Vec<_> = placed.take(MOST_DOTS).collect();
    placed.first()?;
    let (colours, centre) = (colours(survey), (SQUARE.0 as i32 / 2, SQUARE.1 as i32 / 2));
    let pixel = |elevation: f64, azimuth: f64| {
        let (radius, (sin, cos)) = (HORIZON * (1.0 - elevation / 90.0), azimuth.to_radians().sin_cos());
        (centre.0 + (radius * sin).round() as i32, centre.1 - (radius * cos).round() as i32)
    };
    svg(SQUARE, |area| {
        for elevation in [0.0, 30.0, 60.0] {
            area.draw(&Circle::new(centre, pixel(elevation, 90.0).0 - centre.0, GRID))?;
        }
        for (name, azimuth) in [("N", 0.0), ("E", 90.0), ("S", 180.0), ("W", 270.0)] {
            area.draw(&PathElement::new([centre, pixel(0.0, azimuth)], GRID))?;
            area.draw(&Text::new(name, pixel(-8.0, azimuth), font(14, HPos::Center)))?;
        }
        for (point, elevation, azimuth) in placed {
            let (at, colour) = (pixel(elevation.clamp(0.0, 90.0), azimuth), colours[&*point.system]);
            area.draw(&Circle::new(at, 4, if point.used { colour.filled() } else { colour.stroke_width(1) }))?;
            area.draw(&Text::new(point.id.to_string(), (at.0 + 6, at.1), font(10, HPos::Left)))?;
        }
        Ok(())
    })
}

/// A bar for each satellite, by system and strength.
pub fn signal(survey: &Survey) -> Option<Markup> {
    let tracked = survey.sky.iter().filter_map(|point| Some((point, point.cn0?.clamp(0.0, 99.0))));
    let mut tracked: Vec<(&SkyPoint, f64)> = tracked.take(MOST_DOTS).collect();
    tracked.first()?;
    tracked.sort_by(|a, b| a.0.system.cmp(&b.0.system).then(b.1.total_cmp(&a.1)));
    let (colours, end) = (colours(survey), extent(tracked.iter().map(|&(_, cn0)| cn0)).max(55.0));
    svg(SQUARE, |area| {
        let mut builder = ChartBuilder::on(area);
        builder.margin_top(16).margin_bottom(24).margin_right(4).y_label_area_size(30);
        let mut chart = builder.build_cartesian_2d(0.0..tracked.len() as f64, 0.0..end)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_x_mesh().y_labels(7).max_light_lines(0).bold_line_style(GRID).axis_style(INK);
        mesh.label_style(("sans-serif", 14)).y_label_formatter(&tick).draw()?;
        chart.draw_series(tracked.iter().enumerate().map(|(index, (point, cn0))| {
            Rectangle::new([(index as f64 + 0.2, 0.0), (index as f64 + 1.0, *cn0)], colours[&*point.system].filled())
        }))?;
        Ok(())
    })
}

/// Small enough for a cell of a table. None unless the values, which are sorted, differ.
pub fn histogram(values: &[f64]) -> Option<Markup> {
    const SIZE: (i32, i32) = (6 * BARS as i32, 14);
    let (lowest, range) = (values.first()?, values.last()? - values.first()?);
    if !range.is_normal() {
        return None;
    }
    let mut counts = [0_u32; BARS];
    values.iter().for_each(|value| counts[(((value - lowest) / range * BARS as f64) as usize).min(BARS - 1)] += 1);
    let most = f64::from(*counts.iter().max()?);
    svg((SIZE.0 as u32, SIZE.1 as u32), |area| {
        for (left, count) in (0..).step_by(6).zip(counts).filter(|&(_, count)| count > 0) {
            // A single unit far from the others must show.
            let height = ((f64::from(count) / most * f64::from(SIZE.1)) as i32).max(2);
            area.draw(&Rectangle::new([(left, SIZE.1 - height), (left + 5, SIZE.1)], PALETTE[0].filled()))?;
        }
        Ok(())
    })
}

/// One measurement in each of several runs, which are numbered from 1: its trials as dots, its values as a line.
pub fn history(runs: &[Option<&Measurement>]) -> Option<Markup> {
    let taken = || runs.iter().zip(1..).filter_map(|(taken, number)| Some((f64::from(number), (*taken)?)));
    let all = || taken().flat_map(|(_, one)| one.samples.iter().chain([&one.value]).flatten().copied());
    let end = extent(all());
    let start = if all().any(|value| value < 0.0) { -end } else { 0.0 };
    svg((SQUARE.0 + 60, SQUARE.1 - 60), |area| {
        let mut builder = ChartBuilder::on(area);
        builder.margin_top(8).margin_right(4).x_label_area_size(24).y_label_area_size(40);
        let mut chart = builder.build_cartesian_2d(0.5..runs.len() as f64 + 0.5, start..end)?;
        let whole = |number: &f64| if number.fract() == 0.0 { tick(number) } else { String::new() };
        let mut mesh = chart.configure_mesh();
        mesh.disable_x_mesh().x_labels(runs.len().min(10) + 1).y_labels(6).max_light_lines(0);
        mesh.bold_line_style(GRID).axis_style(INK).label_style(("sans-serif", 14));
        mesh.x_label_formatter(&whole).y_label_formatter(&tick).draw()?;
        for (number, one) in taken() {
            let place =
                |(nth, value): (usize, &f64)| (number + (nth % 9) as f64 * 0.04 - 0.16, value.clamp(start, end));
            let dots = thinned(&one.samples).flatten().enumerate().map(place);
            chart.draw_series(dots.map(|at| Circle::new(at, 2, PALETTE[0].mix(0.5).filled())))?;
        }
        let values = Vec::from_iter(taken().filter_map(|(number, one)| Some((number, one.value?.clamp(start, end)))));
        chart.draw_series(values.iter().map(|&at| Circle::new(at, 3, PALETTE[1].filled())))?;
        chart.draw_series([PathElement::new(values, PALETTE[1].stroke_width(2))]).map(drop)
    })
}
