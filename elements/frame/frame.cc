#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <socle/elements/beam/configuration.h>
#include <socle/elements/beam/interior.h>
#include <socle/elements/frame/beams.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace socle::beam {
namespace {

Element element_of(const Frame::Cell& cell, const CellProperties& given) {
  const auto refuse = [&cell](const std::string& cause) {
    throw std::invalid_argument("beam cell " + std::to_string(cell->active_cell_index()) + ": " + cause);
  };
  const auto& [A, Iy, Iz, J, Ay, Az] = given.section;
  for (const double value : {A, Iy, Iz, J, given.youngs_modulus, given.shear_modulus})
    if (!(value > 0 && std::isfinite(value))) refuse("A, Iy, Iz, J and both moduli must be positive");
  if (!(Ay >= 0 && Az >= 0)) refuse("a shear area must not be negative");
  if (!to_vector(given.line_load).allFinite()) refuse("its line load is not finite");
  const Vec3 from = to_vector(cell->vertex(0));
  const Vec3 to = to_vector(cell->vertex(1));
  const Vec3 up = to_vector(given.up);
  if (!(cross(Vec3(to - from), up).norm() > 1e-6 * (to - from).norm() * up.norm()))
    refuse("it lies along `up`, which then gives its section no axes");
  return Element(
      Centerline::straight(from, to, up, section_compliance(given.section, given.youngs_modulus, given.shear_modulus)));
}

Intensity intensity_of(const CellProperties& given, double factor) {
  if (given.line_load.norm_square() == 0) return {};
  Vec6 uniform;
  uniform << factor * to_vector(given.line_load), Vec3::Zero();
  return [uniform](double) { return uniform; };
}

struct BeamResponse {
  Dofs forces;  ///< that hold the element
  Stiffness material, geometric;
};

/// The small-rotation theories take their derivatives at rest.
BeamResponse response_of(const Element& element, const Load& load, double factor, Theory theory, const Dofs& dofs) {
  const bool is_large = theory == Theory::nonlinear;
  const Configuration state(element, is_large ? dofs : Dofs::Zero());
  const Basic strain = is_large ? state.strain() : Basic(state.strain_rate().lazyProduct(dofs));
  const Basic basic = element.rigidity().lazyProduct(Basic(strain - factor * load.strain));
  BeamResponse response{state.strain_rate().transpose().lazyProduct(basic) - factor * state.load_forces(load),
                        state.material_stiffness(), Stiffness::Zero()};
  if (theory != Theory::linear)
    response.geometric = state.geometric_stiffness(basic, load, factor, is_large ? Stretch::kept : Stretch::neglected);
  if (theory == Theory::second_order) response.forces += response.geometric.lazyProduct(dofs);
  return response;
}

}  // namespace

void make_frame_mesh(const std::vector<MemberLine>& members, dealii::Triangulation<1, 3>& mesh) {
  if (members.empty()) throw std::invalid_argument("a frame needs a member");
  std::vector<dealii::Point<3>> vertices;
  std::vector<dealii::CellData<1>> cells;
  for (unsigned index = 0; const auto& [from, to, count] : members) {
    if (count == 0 || !(from.distance(to) > 0))
      throw std::invalid_argument("member " + std::to_string(index) + " needs a length and a cell");
    vertices.push_back(from);
    for (unsigned i = 1; i <= count; ++i) {
      const auto vertex = static_cast<unsigned>(vertices.size());
      cells.emplace_back().vertices = {vertex - 1, vertex};
      cells.back().material_id = index;
      vertices.push_back(i == count ? to : from + (to - from) * (1.0 * i / count));
    }
    ++index;
  }
  mesh.create_triangulation(vertices, cells, {});
}

Frame::Frame(const dealii::DoFHandler<1, 3>& dofs, const std::function<CellProperties(const Cell&)>& properties)
    : dofs_(dofs) {
  if (!dofs.has_active_dofs() || dofs.get_fe().get_name() != finite_element().get_name())
    throw std::invalid_argument("a frame needs the dofs of beam::finite_element()");
  const dealii::Triangulation<1, 3>& mesh = dofs.get_triangulation();
  const auto beams = std::make_shared<Beams>();
  for (const Cell& cell : dofs.active_cell_iterators()) {
    if (cell->is_artificial() || mesh.n_active_cells() != mesh.n_global_active_cells())
      throw std::invalid_argument("a frame needs a serial mesh, or a shared one without artificial cells");
    const CellProperties& given = beams->properties.emplace_back(properties(cell));
    const Element& element = beams->elements.emplace_back(element_of(cell, given));
    const Intensity intensity = intensity_of(given, 1);
    beams->loads.push_back(intensity ? element.load(intensity) : Load{});
  }
  beams_ = beams;
}

Frame::Terms Frame::terms_of(const Cell& cell, const Values& values, Theory theory, double load_factor) const {
  const unsigned index = cell->active_cell_index();
  const BeamResponse response =
      response_of(beams_->elements.at(index), beams_->loads[index], load_factor, theory, Dofs(values.data()));
  const Dofs residual = -response.forces;
  // Both matrices are symmetric, so their order of storage does not matter.
  return {{n_dofs, n_dofs, response.material.data()},
          {n_dofs, n_dofs, response.geometric.data()},
          Values(residual.data(), residual.data() + n_dofs)};
}

dealii::FullMatrix<double> Frame::mass(const Cell& cell, double density, double added) const {
  if (!(density >= 0 && added >= 0 && std::isfinite(density + added)))
    throw std::invalid_argument("a mass must be finite and at least 0");
  const SectionProperties& section = beams_->properties.at(cell->active_cell_index()).section;
  const Stiffness matrix = beams_->elements[cell->active_cell_index()].mass(
      [&](double) { return Vec2(density * section.A + added, density * (section.Iy + section.Iz)); });
  return {n_dofs, n_dofs, matrix.data()};
}

std::vector<Frame::Section> Frame::sections_of(const Cell& cell, const std::vector<double>& fractions,
                                               const Values& values, Theory theory, double load_factor) const {
  const unsigned index = cell->active_cell_index();
  const Element& element = beams_->elements.at(index);
  const Dofs dofs(values.data());
  const Interior interior(element, theory, dofs,
                          response_of(element, beams_->loads[index], load_factor, theory, dofs).forces,
                          intensity_of(beams_->properties[index], load_factor));
  std::vector<Section> sections;
  for (const double t : fractions) {
    if (!(0 <= t && t <= 1)) throw std::invalid_argument("a section lies at a fraction of its cell between 0 and 1");
    const auto [u, turn, forces] = interior.at(t);
    sections.push_back({dealii::Point<3>(u.x(), u.y(), u.z()), dealii::Point<3>(turn.x(), turn.y(), turn.z()), {}});
    std::ranges::copy(forces, sections.back().forces.begin());
  }
  return sections;
}

class Frame::Postprocessor final : public dealii::DataPostprocessor<3> {
 public:
  Postprocessor(const Frame& frame, std::function<Values(const Cell&)> values, Theory theory, double load_factor)
      : frame_(frame), values_(std::move(values)), theory_(theory), load_factor_(load_factor) {}

  void evaluate_vector_field(const dealii::DataPostprocessorInputs::Vector<3>& input,
                             std::vector<Values>& output) const override {
    const Cell cell = input.get_cell<1>();
    std::vector<double> fractions;
    for (const dealii::Point<3>& point : input.evaluation_points)
      fractions.push_back(std::min(1.0, point.distance(cell->vertex(0)) / cell->diameter()));
    for (int q = 0;
         const Section& section : frame_.sections_of(cell, fractions, values_(cell), theory_, load_factor_)) {
      for (unsigned i = 0; i < 3; ++i) {
        output[q][i] = section.displacement[i];
        output[q][3 + i] = section.rotation[i];
      }
      std::ranges::copy(section.forces, output[q++].begin() + 6);
    }
  }

  std::vector<std::string> get_names() const override {
    std::vector<std::string> names(3, "displacement");
    names.resize(6, "rotation");
    names.insert(names.end(), {"N", "Vy", "Vz", "T", "My", "Mz"});
    return names;
  }

  std::vector<dealii::DataComponentInterpretation::DataComponentInterpretation> get_data_component_interpretation()
      const override {
    std::vector kinds(6, dealii::DataComponentInterpretation::component_is_part_of_vector);
    kinds.resize(12, dealii::DataComponentInterpretation::component_is_scalar);
    return kinds;
  }

  dealii::UpdateFlags get_needed_update_flags() const override {
    return dealii::update_values | dealii::update_quadrature_points;
  }

 private:
  const Frame& frame_;
  std::function<Values(const Cell&)> values_;
  Theory theory_;
  double load_factor_;
};

std::unique_ptr<dealii::DataPostprocessor<3>> Frame::postprocessor_of(std::function<Values(const Cell&)> values,
                                                                      Theory theory, double load_factor) const {
  return std::make_unique<Postprocessor>(*this, std::move(values), theory, load_factor);
}

}  // namespace socle::beam
