#include <socle/meshes/clipping.h>
#include <socle/problems/components/shell/fe/membrane_space.h>
#include <socle/problems/components/shell/fe/meshing.h>

#include <utility>

namespace socle::shell {

MembraneSpace::MembraneSpace(const Plan& plan, TriangleMesh triangles, int first)
    : Triangles(plan, std::move(triangles)),
      degree_(degree_of(plan) - 1),
      first_(first),
      poisson_(plan.plate.material.nu) {
  for (int cell = 0; cell < mesh().size(); ++cell)
    stiffnesses_.push_back(plan.plane_stiffness_at(mesh().centroid(cell)));
  number_nodes();
  mean_motion_ = least_squares_motion(rules_on({0, mesh().size()}, degree_ + 1));
}

void MembraneSpace::number_nodes() {
  const std::vector<double> along = membrane::side_nodes(degree_);
  std::vector<int> of_vertex(mesh().vertices.size(), -1);
  std::map<TriangleMesh::Ends, int> first_of_side;
  const auto count = [this] { return static_cast<int>(nodes_.size()); };
  for (int cell = 0; cell < mesh().size(); ++cell) {
    for (const int vertex : mesh().cells[cell]) {
      if (of_vertex[vertex] < 0) {
        of_vertex[vertex] = count();
        nodes_.push_back(mesh().vertices[vertex]);
      }
      nodes_of_cells_.push_back(of_vertex[vertex]);
    }
    for (int s = 0; s < 3; ++s) {
      // The second cell at a side passes it the other way round.
      const auto [side, is_new] = first_of_side.try_emplace(mesh().ends(cell, s), count());
      for (int i = 0; i < degree_ - 1; ++i) {
        if (is_new) nodes_.push_back(mesh().side(cell, s).point(along[i]));
        nodes_of_cells_.push_back(side->second + (is_new ? i : degree_ - 2 - i));
      }
    }
    const std::vector<Vec2> straight = membrane::LagrangeTriangle(degree_, mesh().corners(cell)).nodes();
    for (const Vec2& inner : std::span(straight).subspan(3 * degree_)) {
      nodes_of_cells_.push_back(count());
      nodes_.push_back(inner);
    }
  }
}

membrane::LagrangeTriangle MembraneSpace::element(int cell) const {
  membrane::LagrangeTriangle element(degree_, mesh().corners(cell));
  if (!is_curved(cell)) return element;
  std::vector<Vec2> nodes(element.size());
  for (int i = 0; i < element.size(); ++i) nodes[i] = nodes_[nodes_of_cells_[cell * element.size() + i]];
  element.move_nodes(nodes);
  return element;
}

std::vector<int> MembraneSpace::unknowns(int cell) const {
  const int count = membrane::node_count(degree_);
  std::vector<int> unknowns(2 * count);
  for (int i = 0; i < 2 * count; ++i) unknowns[i] = first_ + 2 * nodes_of_cells_[cell * count + i / 2] + i % 2;
  return unknowns;
}

Matrix MembraneSpace::stiffness(int cell) const {
  return is_curved(cell) ? element(cell).stiffness(law(cell), quadrature(cell, 2 * degree_ - 2))
                         : element(cell).stiffness(law(cell));
}

Eigen::Matrix<double, 6, Eigen::Dynamic> MembraneSpace::state_rate(int cell, const membrane::LagrangeTriangle& element,
                                                                   const Vec2& at) const {
  const Matrix shapes = element.shapes(at);
  const Mat3 to_forces = law(cell);
  Eigen::Matrix<double, 6, Eigen::Dynamic> rate(6, 2 * element.size());
  for (int i = 0; i < element.size(); ++i) {
    const double dx = shapes(i, 1);
    const double dy = shapes(i, 2);
    rate.col(2 * i) << shapes(i, 0), 0, -dy / 2, to_forces * Vec3(dx, 0, dy);
    rate.col(2 * i + 1) << 0, shapes(i, 0), dx / 2, to_forces * Vec3(0, dy, dx);
  }
  return rate;
}

void MembraneSpace::add_mass(const CellRule& rule, MatrixEntries& matrix) const {
  const Matrix block = element(rule.cell).mass(rule.points);
  const std::vector<int> own = unknowns(rule.cell);
  for (int j = 0; j < std::ssize(own); ++j)
    for (int i = j % 2; i <= j; i += 2) matrix.add(own[i], own[j], block(i / 2, j / 2));
}

std::vector<LinearForm> MembraneSpace::integrate(const std::vector<CellRule>& rules, int count,
                                                 const Integrand& integrand) const {
  std::vector<LinearForm> forms(count);
  Matrix weights(2, count);
  for (const CellRule& rule : rules) {
    const membrane::LagrangeTriangle cell = element(rule.cell);
    Matrix work = Matrix::Zero(2 * cell.size(), count);
    for (int q = 0; q < std::ssize(rule.points); ++q) {
      integrand(rule, q, weights);
      const Vector values = rule.points[q].weight * cell.shapes(rule.points[q].at).col(0);
      for (int i = 0; i < cell.size(); ++i) work.middleRows<2>(2 * i) += values[i] * weights;
    }
    // Along a side, the other nodes get only rounding.
    const double noise = 1e-12 * work.lpNorm<Eigen::Infinity>();
    for (int i = 0; const int unknown : unknowns(rule.cell)) {
      for (int k = 0; k < count; ++k)
        if (std::abs(work(i, k)) > noise) forms[k].add(unknown, work(i, k));
      ++i;
    }
  }
  for (LinearForm& form : forms) form.compress();
  return forms;
}

std::vector<CellRule> MembraneSpace::rules_on(Communicator::Range cells, int exact_degree) const {
  std::vector<CellRule> rules;
  std::vector<AreaPoint> fan;
  for (int cell = cells.begin; cell < cells.end; ++cell) {
    CellRule& rule = rules.emplace_back(CellRule{cell});
    fan.clear();
    if (is_curved(cell))
      rule.points = quadrature(cell, exact_degree);
    else
      add_fan(mesh().corners(cell)[2], mesh().side(cell, 0), exact_degree, fan);
    for (const auto& [at, weight] : fan) rule.points.push_back({at, weight, 0});
  }
  return rules;
}

std::array<LinearForm, 3> MembraneSpace::least_squares_motion(const std::vector<CellRule>& rules) const {
  const auto sum_of = [&rules](const auto& integrand, auto sum) {
    for (const CellRule& rule : rules)
      for (const plate::PiecePoint& point : rule.points) sum += point.weight * integrand(point.at);
    return sum;
  };
  const double area = sum_of([](const Vec2&) { return 1.0; }, 0.0);
  const Vec2 centroid = sum_of([](const Vec2& at) { return at; }, Vec2(0, 0)) / area;
  const double polar_moment = sum_of([&](const Vec2& at) { return (at - centroid).squaredNorm(); }, 0.0);
  std::vector<LinearForm> forms = integrate(rules, 3, [&](const CellRule& rule, int q, Matrix& weights) {
    weights << Eigen::Matrix2d::Identity() / area, left_of(rule.points[q].at - centroid) / polar_moment;
  });
  for (LinearForm& form : forms) form.terms.shrink_to_fit();
  return {std::move(forms[0]), std::move(forms[1]), std::move(forms[2])};
}

const std::array<LinearForm, 3>& MembraneSpace::mean_over(const Region& region) {
  const auto [known, is_new] = means_.try_emplace(key_of(region));
  if (is_new) known->second = least_squares_motion(rules_over(*this, region, degree_ + 1));
  return known->second;
}

}  // namespace socle::shell
