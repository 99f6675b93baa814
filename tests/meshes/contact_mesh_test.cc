#include <gtest/gtest.h>
#include <socle/meshes/contact_mesh.h>

#include <algorithm>

namespace socle {
namespace {

std::vector<Region> awkward_contact_areas(const Vec2& at) {
  const auto polygon = [&](std::vector<Vec2> corners) {
    for (Vec2& corner : corners) corner += at;
    return Shape::polygon(corners);
  };
  const Vec2 tip = at + Vec2(6, 0);
  return {Region(Shape::circle(at, 3), {Shape::circle(at + Vec2(1, 0), 0.2)}),
          Region(polygon({{0, 0}, {8, 0}, {8, 3}, {3, 3}, {3, 8}, {0, 8}}), {polygon({{1, 1}, {2, 1}, {2, 2.9}})}),
          Region(polygon({{0, 0}, {10, 0}, {10, 0.5}})),
          Region(polygon({{0, 0}, {5, 0}, {5, 2}, {1, 2.01}, {5, 2.02}, {5, 4}, {0.01, 4}, {0, 3.99}})),
          Region(Shape{{{at, tip, 1}, {tip, at, -0.5}}})};
}

TEST(ContactMesh, StripsTileTheAreaOfAnyRegionAnywhere) {
  for (const Vec2& at : {Vec2(0, 0), Vec2(4e5, -5e6)})
    for (const Region& region : awkward_contact_areas(at)) {
      TriangleMesh mesh = contact_triangles(region, SiteSizes(region.bounds(), 0.8, 0.5));
      add_edge_strips(mesh, 3, 0.2);
      double area = 0;
      for (const soil::Cell& cell : continuous_cells(mesh)) {
        EXPECT_GT(cell.area(), 0);
        area += cell.area();
      }
      EXPECT_NEAR(area / region.area(), 1, 1e-8);
      EXPECT_TRUE(std::ranges::all_of(mesh.side_counts(), [](const auto& side) { return side.second <= 2; }));
    }
}

TEST(ContactMesh, NeighbouringCellsShareTheirShapes) {
  const TriangleMesh mesh{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {{0, 1, 2}, {0, 2, 3}}};
  const std::vector<soil::Cell> cells = continuous_cells(mesh, 10);
  const Vector amounts = Vector::LinSpaced(19, 0, 18).array().square();
  const auto pressure = [&](const soil::Cell& cell) { return cell.values({0.3, 0.3}).dot(amounts(cell.shapes)); };
  EXPECT_NEAR(pressure(cells[0]), pressure(cells[1]), 1e-12);
  EXPECT_EQ(std::ranges::min(cells[0].shapes), 10);
  EXPECT_EQ(std::ranges::max(cells[1].shapes), 18);
}

}  // namespace
}  // namespace socle
