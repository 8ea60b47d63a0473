//! A picture, laid out and drawn by layout-rs.

use crate::read::regex::class_names;
use crate::write::dot::arrows;
use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use regular_dfa_automata::Result;
use regular_dfa_automata::models::nfa::Nfa;
use regular_dfa_automata::support::limits::PICTURE_SIZE;

use super::{depths, one_line};

/// With more states and arrows than this, the search for fewer crossings takes too long.
const UNTANGLED: usize = 70;

/// The picture of a small automaton.
pub fn render(nfa: &Nfa) -> Result<String> {
    let arrows = arrows(nfa, &class_names());
    let size = nfa.states() + arrows.len();
    PICTURE_SIZE.check(size)?;
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let look = StyleAttr { line_width: 1, ..StyleAttr::simple() };
    let arrow = |label: &str| Arrow { look: look.clone(), ..Arrow::simple(label) };
    let mut add = |shape: ShapeKind, size: Point| {
        graph.add_node(Element::create(shape, look.clone(), Orientation::TopToBottom, size))
    };
    let state = |(name, &tag): (&String, &u32)| {
        let shape = if tag == 0 { ShapeKind::Circle } else { ShapeKind::DoubleCircle };
        add(
            shape(one_line(name)),
            Point::new((9.0 * name.chars().count() as f64 + 22.0).max(40.0), 40.0),
        )
    };
    let nodes: Vec<_> = nfa.names.iter().zip(&nfa.tags).map(state).collect();
    let origins: Vec<_> =
        nfa.starts.iter().map(|_| add(ShapeKind::new_circle(""), Point::splat(4.0))).collect();
    for (origin, &start) in origins.into_iter().zip(&nfa.starts) {
        graph.add_edge(arrow(""), origin, nodes[start as usize]);
    }
    // The library turns round whichever edge closes a cycle. Giving it the edges that lead away
    // from the start first keeps the start on the left.
    let depths = depths(nfa);
    let mut arrows: Vec<_> =
        arrows.into_iter().map(|(from, label, to)| (from as usize, label, to as usize)).collect();
    arrows.sort_by_key(|&(from, _, to)| (depths[to] <= depths[from], depths[from]));
    for (from, label, to) in arrows {
        graph.add_edge(arrow(&label), nodes[from], nodes[to]);
    }
    let mut writer = SVGWriter::new();
    graph.do_it(false, size > UNTANGLED, false, &mut writer);
    // The library's own frame is too tall for long names, and has no background for a dark page.
    let corners = graph.iter_nodes().map(|node| graph.pos(node).bbox(true).1);
    let (width, height) =
        corners.fold((0.0, 0.0), |(x, y), corner| (corner.x.max(x), corner.y.max(y)));
    let drawing = writer.finalize();
    let body = drawing.find("<defs>").map_or("</svg>", |start| &drawing[start..]);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}\n"
    ))
}
