#include <socle/plugin/reader/keys.h>
#include <socle/problems/model/limits.h>
#include <socle/problems/model/model.h>

namespace socle::reader {
namespace declared {
namespace {

constexpr std::string_view required = Key::required;
constexpr std::string_view optional = Key::optional;

using model::ranges::any;
using model::ranges::count_up_to;
using model::ranges::fraction;
using model::ranges::not_negative;
using model::ranges::poisson;
using model::ranges::positive;
using model::ranges::soil_poisson;
using model::ranges::stiffness;

Words dofs_and(std::initializer_list<std::string_view> more) {
  Words words(model::dof_names.begin(), model::dof_names.end());
  for (const std::string_view word : more) words.push_back(word);
  return words;
}

Keys for_each_dof(std::string_view help, const Range& range) {
  Keys keys;
  for (const std::string_view name : model::dof_names) keys.push_back({name, Type::number, optional, help, range});
  return keys;
}

// clang-format off
const Keys springs = for_each_dof("spring stiffness; inf is rigid", stiffness);
const Keys settlements = for_each_dof("imposed displacement or rotation", any);

const Keys circle{
    {"center", Type::pair, required, "centre of the circle"},
    {"radius", Type::number, required, "radius of the circle", positive}};

const Keys drawing{
    {"scale", Type::number, optional, "the model's length of one drawing unit, such as 0.001; by default 1", positive},
    {"origin", Type::pair, optional, "the point of the drawing, in its units, that is [0, 0] in the model"},
    {"gap", Type::number, optional, "ends this close, in the model's units, are joined; by default 1e-6 of the layer's size",
     positive}};

const Keys drawn{
    {"dxf", Type::text, required, "a DXF file, relative to the model's folder"},
    {"layer", Type::text, required, "the layer, in any letter case"},
    drawing[0], drawing[1], drawing[2]};

const Keys drawn_shape{
    drawn[0], drawn[1],
    {"inside", Type::pair, optional, "picks the smallest closed shape round this point of the model"},
    drawing[0], drawing[1], drawing[2]};

const Keys drawn_plan{
    drawn[0], drawn[1],
    {"lines", Type::word, optional,
     "what the lines stand for; by default faces if two lie the wall's thickness apart", any, nullptr,
     {"centres", "faces"}},
    {"start", Type::pair, optional, "picks the wall that has an end or corner at this point of the model, where s is then 0"},
    drawing[0], drawing[1], drawing[2]};

const Keys sheet{
    {"csv", Type::text, required, "a CSV file with a row for each place, relative to the model's folder"},
    {"scale", Type::number, optional, "factor on all lengths in columns whose heading has no unit", positive},
    {"origin", Type::pair, optional, "the x and y, in the file's units, that are [0, 0] in the model"},
    {"decimal", Type::word, optional, "the decimal mark, where the file leaves it in doubt", any, nullptr, {".", ","}}};

const Keys grid{
    {"from", Type::point, required, "first place"},
    {"step", Type::per_axis, required, "spacing along each axis"},
    {"count", Type::per_axis, required, "places along each axis; the first runs fastest",
     count_up_to(model::limits::places)}};

const Keys level_range{
    {"from", Type::number, required, "first level"},
    {"step", Type::number, required, "from one level to the next"},
    {"count", Type::integer, required, "how many levels", count_up_to(model::limits::levels)}};

const Keys repeat{
    {"step", Type::vector, required, "from one copy to the next"},
    {"count", Type::integer, required, "how many there are, with the first", count_up_to(model::limits::places)}};

const Keys repeat_holes{
    {"step", Type::number, required, "the height from one set of holes to the next"},
    {"count", Type::integer, required, "how many sets there are, with the first", count_up_to(model::limits::holes)}};

const Keys material{
    {"E", Type::number, required, "Young's modulus", positive},
    {"nu", Type::number, required, "Poisson's ratio", poisson},
    {"weight", Type::number, "0", "weight per volume", not_negative},
    {"alpha", Type::number, "0", "coefficient of thermal expansion"}};

const Keys section{
    {"shape", Type::word, optional, "without it, give A, and for a beam Iy, Iz and J", any, nullptr,
     {"rectangle", "circle", "tube", "box", "I", "T"}},
    {"b", Type::number, optional, "outer size along local y", positive},
    {"h", Type::number, optional, "outer size along local z", positive},
    {"d", Type::number, optional, "outer diameter of a circle or tube", positive},
    {"t", Type::number, optional, "wall thickness of a tube or box", positive},
    {"tf", Type::number, optional, "flange thickness of an I or T", positive},
    {"tw", Type::number, optional, "web thickness of an I or T", positive},
    {"A", Type::number, optional, "area", positive},
    {"Iy", Type::number, optional, "second moment for bending in the local x-z plane", positive},
    {"Iz", Type::number, optional, "second moment for bending in the local x-y plane", positive},
    {"J", Type::number, optional, "torsion constant", positive},
    {"Ay", Type::number, optional, "shear area along local y; without it, rigid in shear", positive},
    {"Az", Type::number, optional, "shear area along local z; without it, rigid in shear", positive}};

const Key body_name{"name", Type::name, required, "unique among all bodies"};
const Key made_of{"material", Type::name, required, "a [material.NAME]"};
const Key at{"at", Type::places, optional, "one place, a list, or those in a CSV or DXF file"};
const Key at_grid{"grid", Type::table, optional, "places in rows, in place of at", any, &grid};

const Keys member{
    body_name,
    {"from", Type::point, optional, "start; needed unless it has z"},
    {"to", Type::point, optional, "end; likewise"},
    {"z", Type::pair, optional, "bottom and top of a vertical member at each place, which joins all that cross its axis"},
    {"at", Type::places, optional, "with z: places in plan; one, a list, or those in a CSV or DXF file"},
    at_grid,
    {"repeat", Type::repeats, optional, "copies under one name; each of a list copies all before it", any, &repeat},
    {"kind", Type::word, "'beam'", "the others are bars, with axial force only; a tie goes slack in compression, a strut in tension", any, nullptr,
     {"beam", "truss", "tie", "strut"}},  // as model::MemberKind
    made_of,
    {"section", Type::stations, required, "a [section.NAME], or stations by fraction of the length", fraction},
    {"up", Type::vector, optional, "local z; by default global Z, or global X within 1 in 50 of vertical"},
    {"through", Type::point, optional, "makes it a circular arc through this point"},
    {"release_from", Type::releases, optional, "local dofs set free or sprung at the start", any, &springs, dofs_and({})},
    {"release_to", Type::releases, optional, "local dofs set free or sprung at the end", any, &springs, dofs_and({})},
    {"offset", Type::pair, "[0, 0]", "of the centroid from the line that connects, along local y and z"},
    {"flange", Type::number, optional, "of a rib: the width of slab that N_total, Vz_total and My_total include", positive},
    {"divisions", Type::integer, optional, "exactly this many elements", model::ranges::divisions}};

const Key outline{"outline", Type::shape, required, "the outer boundary", any, &circle};
const Key holes{"holes", Type::shapes, "[]", "openings, with free edges", any, &circle};
const Key thickness{"thickness", Type::number, required, "thickness", positive};

const Keys slab_edge{
    {"k", Type::number, "0", "vertical stiffness per length; inf is rigid", stiffness},
    {"k_phi", Type::number, "0", "rotational stiffness per length; inf is rigid", stiffness}};

const Keys wall_edge{
    {"k_n", Type::number, "0", "stiffness per length normal to the edge; inf is rigid", stiffness},
    {"k_t", Type::number, "0", "stiffness per length along the edge; inf is rigid", stiffness}};

const Keys zone{outline, thickness};

const Key averaging{"averaging", Type::number, optional,
    "diameter of the disc over which the results NAME_mean are taken; by default twice the thickness", positive};

const Keys slab{
    body_name,
    {"z", Type::levels, "0", "level of the mid-plane; with several, a slab at each", any, &level_range},
    outline, holes, thickness, made_of,
    {"edges", Type::edges, "'free'", "how the outline is held: for all edges, or for each", any, &slab_edge,
     {"free", "hinged", "clamped", "symmetry"}},
    {"membrane", Type::word, "'rigid'", "how it acts in its plane", any, nullptr, {"rigid", "elastic"}},
    {"in_plane", Type::edges, optional,
     "how the outline is held in the slab's plane; with it, a support holds only the dofs that it lists", any,
     &wall_edge, {"free", "fixed", "roller"}},
    {"method", Type::word, "'fe'", "finite or boundary elements", any, nullptr, {"fe", "be"}},
    {"soil", Type::name, optional, "the [soil.NAME] on which it rests, at its surface or below"},
    {"zones", Type::tables, "[]", "parts of another thickness", any, &zone},
    {"punching_distance", Type::number, optional,
     "from the face of a column or pile to its punching perimeter; by default half the thickness there", positive},
    averaging,
    {"mesh", Type::text, optional, "a Gmsh file of triangles, relative to the model's folder"}};

const Keys wall{
    body_name,
    {"plan", Type::plan, optional, "its centre line, which makes it a shell that joins all it touches", any, &drawn_plan},
    {"z", Type::pair, optional, "with plan: bottom and top, in place of outline"},
    {"y", Type::number, "0", "without plan: position of its plane"},
    {"outline", Type::shape, optional, "the outer boundary: in [x, z], or with plan in [s, z]", any, &circle},
    holes,
    {"repeat_holes", Type::table, optional, "with plan: the same holes in each storey", any, &repeat_holes},
    {"thickness", Type::number, optional, "thickness; needed unless plan has lines = \"faces\"", positive},
    made_of,
    {"edges", Type::edges, "'free'", "how the outline is held in its plane: for all edges, or for each", any, &wall_edge,
     {"free", "fixed", "roller", "hinged"}},
    {"out_of_plane", Type::edges, optional,
     "with plan: how it is held across its plane; by default clamped where fixed, hinged where hinged, or else free", any,
     &slab_edge, {"free", "hinged", "clamped", "symmetry"}},
    {"method", Type::word, "'fe'", "with plan: finite or boundary elements, in its plane", any, nullptr, {"fe", "be"}},
    averaging};

const Keys layer{
    {"thickness", Type::number, optional, "a last layer without it is endless", positive},
    {"E", Type::number, required, "Young's modulus", positive},
    {"nu", Type::number, required, "Poisson's ratio", soil_poisson}};

const Keys soil{
    {"z", Type::number, "0", "level of the surface"},
    {"k", Type::number, optional, "Winkler modulus", positive},
    {"E", Type::number, optional, "Young's modulus of a half-space", positive},
    {"nu", Type::number, optional, "Poisson's ratio of a half-space", soil_poisson},
    {"layers", Type::tables, optional, "from the top down; a last one with a thickness lies on rock", any, &layer},
    {"layering", Type::word, "'exact'", "layered elasticity, or the layer rule", any, nullptr, {"exact", "approximate"}},
    {"tension", Type::boolean, "true", "false lets slabs lift off"},
    {"contact", Type::word, "'smooth'", "vertical only, or in all three directions", any, nullptr, {"smooth", "bonded"}},
    {"k_h", Type::number, optional, "horizontal modulus of a bonded Winkler soil", positive}};

const Keys pile{
    body_name, at, at_grid,
    {"length", Type::number, optional, "from the soil's surface down, or from a slab below that; needed unless each row has its own", positive},
    {"diameter", Type::number, optional, "needed unless each row or drawn circle has its own", positive},
    made_of,
    {"soil", Type::name, required, "a half-space or layered [soil.NAME]"},
    {"capacity", Type::number, optional, "the head force stops growing here", positive},
    {"head", Type::word, optional, "its joint with the slab, in bonded soil; by default fixed", any, nullptr, {"fixed", "hinged"}}};

const Key along{"along", Type::path, optional, "a line on a slab or wall", any, &circle};

const Keys support{
    {"name", Type::name, optional, "by default support-1, support-2, ...; not a body's name"},
    {"on", Type::name, optional, "a member, slab or wall; by default the member at each place"},
    at, at_grid, along,
    {"z", Type::levels, optional, "the levels at which it holds the slabs or members named in on", any, &level_range},
    {"size", Type::pair, optional, "sides of a column under a slab", positive},
    {"diameter", Type::number, optional, "of a round column under a slab", positive},
    {"width", Type::number, optional, "of a bearing on a wall's edge", positive},
    {"fix", Type::dofs, "[]", "global dofs that are held", any, nullptr, dofs_and({"all", "pinned"})},
    {"spring", Type::table, "{}", "global dofs that are sprung; per length along a line", any, &springs},
    {"move", Type::table, optional, "settlement of fixed dofs", any, &settlements},
    {"case", Type::name, "'default'", "the load case in which move acts"}};

const Keys load{
    {"case", Type::name, "'default'", "its load case"},
    {"on", Type::names, optional, "the bodies that carry it"},
    at, at_grid,
    {"z", Type::levels, optional, "the levels at which it acts on the slabs or members named in on", any, &level_range},
    {"force", Type::intensities, "[0, 0, 0]", "global force at each place"},
    {"moment", Type::intensities, "[0, 0, 0]", "global moment at each place"},
    {"line", Type::intensities, "[0, 0, 0]", "global force per undeformed length"},
    {"range", Type::pair, "[0, 1]", "the loaded part of a member, by fraction of its length", fraction},
    along,
    {"edge", Type::indices, optional, "the loaded edges of the outline, from 1"},
    {"hole", Type::indices, optional, "the holes whose edges are loaded, from 1"},
    {"normal", Type::intensity, "0", "force per length on a wall's boundary, pulling outward"},
    {"pressure", Type::intensity, optional, "downward on a slab or soil; against the normal of a wall with plan"},
    {"area", Type::intensities, optional, "global force per area, on a slab or a wall with plan"},
    {"over", Type::shape, optional, "the loaded area; by default the whole slab or wall", any, &circle},
    {"self_weight", Type::number, optional, "factor on the weight of every member, slab and wall"},
    {"temperature", Type::number, "0", "a uniform rise, on members, elastic slabs and walls with plan"},
    {"gradient", Type::number, "0", "rise of temperature per length along local z, or along a wall's normal"}};

const Keys until{
    {"probe", Type::name, required, "the probe to watch"},
    {"quantity", Type::name, required, "one of its results"},
    {"value", Type::number, required, "at which the path ends"}};

const Keys imperfection{
    {"of", Type::name, required, "a buckling analysis"},
    {"mode", Type::integer, "1", "which of its modes", model::ranges::modes},
    {"amplitude", Type::number, required, "the largest of the shape's ux, uy and uz"}};

const Keys spectrum_sheet{
    {"csv", Type::text, required, "a CSV file with the columns period and acceleration, relative to the model's folder"},
    {"scale", Type::number, optional, "factor on the accelerations, if their heading has no unit", positive},
    sheet[3]};

const Keys analysis{
    {"name", Type::name, required, "unique among analyses"},
    {"type", Type::word, "'linear'", "the theory", any, nullptr,
     {"linear", "second-order", "nonlinear", "buckling", "influence", "modal", "spectrum", "envelope"}},  // as model::AnalysisType
    {"loads", Type::named_factors, optional, "a factor for each load case; by default every case times 1. Lists of factors make every combination, and their envelope"},
    {"modes", Type::integer, "1", "buckling, modal: how many modes", model::ranges::modes},
    {"constant", Type::named_numbers, "{}", "buckling, modal: a preload, which is not scaled"},
    {"mass", Type::named_numbers, optional, "modal: the downward loads of these cases, over g, are all the mass"},
    {"g", Type::number, optional, "modal: the acceleration of gravity", positive},
    {"of", Type::name, optional, "spectrum: the modal analysis whose modes it combines"},
    {"direction", Type::vector, optional, "spectrum: in which the ground shakes"},
    {"spectrum", Type::curve, optional, "spectrum: the acceleration at each period; straight between", not_negative, &spectrum_sheet},
    {"damping", Type::number, "0.05", "spectrum: the damping ratio in the complete quadratic combination", fraction},
    {"until", Type::table, optional, "nonlinear: where the path ends; by default at load factor 1", any, &until},
    {"imperfection", Type::table, optional, "second-order, nonlinear: a buckling mode as the stress-free shape", any, &imperfection},
    {"analyses", Type::names, optional, "envelope: the analyses whose extremes it takes"},
    {"probe", Type::name, optional, "influence: the probe"},
    {"quantity", Type::name, optional, "influence: its result"}};

const Keys probe{
    {"name", Type::name, optional, "unique among probes; several places get NAME-1, NAME-2, ... or their rows' own names"},
    {"on", Type::name, optional, "a body; by default the one member at that place"},
    {"at", Type::places, required, "its place; or a list or file, for a probe at each"}};

const Keys cut{
    {"name", Type::name, required, "unique among cuts"},
    {"on", Type::names, optional, "a slab or wall; with z, members and walls, by default all"},
    {"along", Type::path, optional, "a straight line, [from, to], which may pass through openings", any, &circle},
    {"z", Type::number, optional, "in place of along: the level of a cut through members and walls"},
    {"at", Type::pair, "[0, 0]", "with z: the point of the level about which moments are taken"}};

const Keys check{
    {"name", Type::name, required, "unique among checks"},
    {"type", Type::word, required, "the hand method", any, nullptr, {"column"}},
    {"on", Type::names, required, "a member, members in line from the base up, or the walls of a core"},
    {"analysis", Type::name, required, "the analysis to check"},
    {"allowable_stress", Type::number, required, "at the base", positive}};

const Keys expect{
    {"result", Type::text, required, "a path below \"analyses\" in results.json"},
    {"value", Type::number, required, "the expected value"},
    {"rtol", Type::number, "0", "allowed difference, relative to value", not_negative},
    {"atol", Type::number, "0", "allowed difference, absolute; added to that from rtol", not_negative},
    {"source", Type::text, "''", "where the value comes from"}};

const Keys mesh{
    {"tolerance", Type::number, "1e-3", "relative error to which results are refined", tolerance_range},
    {"size", Type::number, optional, "one element size, with no refinement and no error estimate", positive},
    {"degree", Type::integer, optional, "of the plate element", model::ranges::degree}};

const Keys limits{
    {"scale", Type::integer, "1", "multiplies every limit on the size of the problem", model::ranges::limit_scale}};

const Keys grid_lines{
    {"x", Type::named_coordinates, "{}", "the lines on which x is constant, each under its name"},
    {"y", Type::named_coordinates, "{}", "the lines on which y is constant"}};

const Keys file{
    {"format", Type::integer, "1", "version of this format", {1, 1}},
    {"title", Type::text, "''", "shown in the output"},
    {"units", Type::text, "''", "a label for the output; any consistent units will do"},
    {"plane", Type::word, optional, "holds every member in this plane", any, nullptr, {"yz", "xz", "xy"}},
    {"points", Type::named_vectors, "{}", "named points"},
    {"material", Type::named_tables, "{}", "elastic materials", any, &material},
    {"section", Type::named_tables, "{}", "cross-sections", any, &section},
    {"member", Type::tables, "[]", "beams, columns and bars", any, &member},
    {"slab", Type::tables, "[]", "horizontal thin plates", any, &slab},
    {"wall", Type::tables, "[]", "walls: shells on a plan, or sheets in plane stress that stand alone", any, &wall},
    {"soil", Type::named_tables, "{}", "ground models", any, &soil},
    {"pile", Type::tables, "[]", "groups of vertical piles", any, &pile},
    {"support", Type::tables, "[]", "supports", any, &support},
    {"load", Type::tables, "[]", "loads", any, &load},
    {"analysis", Type::tables, "[]", "by default, a linear one for each load case", any, &analysis},
    {"probe", Type::tables, "[]", "places at which results are reported", any, &probe},
    {"cut", Type::tables, "[]", "lines and levels across which the section forces are summed", any, &cut},
    {"check", Type::tables, "[]", "comparisons with a hand method", any, &check},
    {"expect", Type::tables, "[]", "the user's own reference values", any, &expect},
    {"grid_lines", Type::table, "{}", "named lines of the plan, by which the report names places", any, &grid_lines},
    {"mesh", Type::table, "{}", "accuracy", any, &mesh},
    {"drawing", Type::table, "{}", "defaults for everything that is taken from a DXF file", any, &drawing},
    {"limits", Type::table, "{}", "room for very large models", any, &limits}};

const Key model_file{"", Type::table, required, "a socle model", any, &file};
// clang-format on

}  // namespace
}  // namespace declared

const Key& model_file_key() { return declared::model_file; }

const Keys& drawn_shape_keys() { return declared::drawn_shape; }
const Keys& drawn_keys() { return declared::drawn; }
const Keys& sheet_keys() { return declared::sheet; }

std::vector<const Keys*> tables_of(const Key& key) {
  if (key.type == Type::shape || key.type == Type::shapes) return {key.table, &drawn_shape_keys()};
  if (key.type == Type::path) return {key.table, &drawn_keys()};
  if (key.type == Type::places) return {&sheet_keys(), &drawn_keys()};
  if (key.table == nullptr) return {};
  return {key.table};
}

std::string_view describe(Type type) {
  // clang-format off
  switch (type) {
    case Type::number: return "a number";
    case Type::integer: return "a whole number";
    case Type::boolean: return "true or false";
    case Type::text: return "text in quotes";
    case Type::word: return "a word in quotes";
    case Type::name: return "a name in quotes";
    case Type::names: return "a name in quotes, or a list of names";
    case Type::indices: return "a whole number, or a list of them";
    case Type::pair: return "a list of two numbers";
    case Type::vector: return "a list of three numbers";
    case Type::per_axis: return "a list with a number for each axis";
    case Type::point: return "one point: [x, y, z], a name from [points], or two coordinates in a body's plane";
    case Type::places: return "a point or a list of points: [x, y, z], a name, or two coordinates in a body's plane; or { csv = FILE } or { dxf = FILE, layer = NAME }";
    case Type::shape: return "a list of corners [x, y] or [x, y, bulge], { center = [x, y], radius = r }, or { dxf = FILE, layer = NAME }";
    case Type::shapes: return "a list of shapes, each a list of corners, { center = [x, y], radius = r } or { dxf = FILE, layer = NAME }";
    case Type::path: return "a list of points [x, y] or [x, y, bulge], { center = [x, y], radius = r }, or { dxf = FILE, layer = NAME }";
    case Type::plan: return "a list of points [x, y], or { dxf = FILE, layer = NAME }";
    case Type::levels: return "a number, a list of numbers, or { from = z, step = h, count = n }";
    case Type::repeats: return "{ step = [dx, dy, dz], count = n }, or a list of such";
    case Type::intensity: return "a number, or an expression in quotes";
    case Type::intensities: return "a list of three numbers or expressions in quotes";
    case Type::stations: return "a section's name, or a list of stations [fraction, name]";
    case Type::dofs: return R"(a list of dofs such as ["ux", "ry"], or "all" or "pinned")";
    case Type::releases: return R"(a list of dofs such as ["ry"], or springs such as { ry = 5e4 })";
    case Type::edges: return "a word in quotes or a table of springs, or a list with one for each edge";
    case Type::curve: return "a list of points [period, acceleration], or { csv = FILE }";
    case Type::table: return "a table of keys and values";
    case Type::tables: return "a list of tables, each in { } or under a header in double brackets, [[KEY]]";
    case Type::named_tables: return "tables, each under a header with its name, [KEY.NAME]";
    case Type::named_numbers: return "a table of factors such as { dead = 1.35 }";
    case Type::named_coordinates: return "a table of coordinates such as { A = 0, B = 6 }";
    case Type::named_factors: return "a table of factors such as { dead = [1.35, 1], live = 1.5 }";
    case Type::named_vectors: return "named points such as A = [0, 0, 0]";
  }
  // clang-format on
  return {};
}

}  // namespace socle::reader
