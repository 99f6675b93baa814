#include <fmt/format.h>
#include <socle/problems/components/frame/bars.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace socle::frame {
namespace {

constexpr double slack_stiffness = 1e-8;

}  // namespace

BarCell::BarCell(const Setting& setting, const Members& members, const Cell& cell,
                 std::vector<const model::PointLoad*> between, System& system)
    : members_(members),
      member_(setting.model.members[cell.member]),
      cell_(cell),
      between_(std::move(between)),
      panels_(members.panels(cell)),
      bar_(cell.ends[0], cell.ends[1], 1 / flexibility()) {
  for (const model::PointLoad* load : between_) panels_.cut(parameter_of(*load));
  for (int i = 0; i < 6; ++i) unknowns_[i] = cell.unknowns[6 * (i / 3) + i % 3];
  if (member_.can_slacken()) contact_ = system.add_contacts(1);
}

double BarCell::parameter_of(const model::PointLoad& load) const {
  return (load.place.fraction - cell_.span[0]) / (cell_.span[1] - cell_.span[0]);
}

std::vector<double> BarCell::jumps() const {
  std::vector<double> parameters{0, 1};
  for (const model::PointLoad* load : between_) parameters.push_back(parameter_of(*load));
  std::ranges::sort(parameters);
  parameters.erase(std::unique(parameters.begin(), parameters.end(), [](double a, double b) { return b - a < 1e-8; }),
                   parameters.end());
  return parameters;
}

double BarCell::compliance(double t) const {
  return 1 / (member_.material.E * member_.sections.properties_at(cell_.fraction(t)).A);
}

double BarCell::flexibility() const {
  double sum = 0;
  for (int i = 0; i < panels_.size(); ++i) sum += panels_.weight(i) * compliance(panels_.point(i));
  return sum * (cell_.ends[1] - cell_.ends[0]).norm();
}

Matrix BarCell::varying_force(const model::Loading& loading, Vec6& ends) const {
  const auto share_out = [&ends](const Vec3& force, double t) {
    ends += (Vec6() << (1 - t) * force, t * force).finished();
  };
  Matrix rate = Matrix::Zero(1, panels_.size());
  if (const beam::Intensity intensity = members_.intensity(cell_, loading))
    for (int i = 0; i < panels_.size(); ++i) {
      const Vec3 force = bar_.length() * intensity(panels_.point(i)).head<3>();
      share_out(panels_.weight(i) * force, panels_.point(i));
      rate(i) = -force.dot(bar_.axis());
    }
  Matrix varying = panels_.running_integral(rate);
  for (const model::PointLoad* load : between_) {
    const Vec3 force = loading[load->load_case] * load->force;
    share_out(force, parameter_of(*load));
    for (int i = 0; i < panels_.size(); ++i)
      if (panels_.point(i) > parameter_of(*load)) varying(i) -= force.dot(bar_.axis());
  }
  return varying.array() + ends.head<3>().dot(bar_.axis());
}

BarCell::Load BarCell::load(const model::Loading& loading) const {
  Load load{.elongation = bar_.length() * members_.free_strain(cell_, loading)[0]};
  const Matrix varying = varying_force(loading, load.ends);
  for (int i = 0; i < panels_.size() && !member_.sections.is_uniform(); ++i)
    load.elongation += bar_.length() * panels_.weight(i) * varying(i) * compliance(panels_.point(i));
  return load;
}

BarCell::State BarCell::state(const Load& load, double factor, Theory theory, const Vector& x, const Contact& contact,
                              const Vector& imperfection) const {
  const auto apart_in = [this](const Vector& of) -> Vec3 {
    return of.size() == 0 ? Vec3::Zero() : Vec3(of.segment<3>(unknowns_[3]) - of.segment<3>(unknowns_[0]));
  };
  const Vec3 initial = apart_in(imperfection);
  const Vec3 apart = apart_in(x) + initial;
  const double misfit = bar_.elongation(theory, apart) - bar_.elongation(theory, initial) - factor * load.elongation;
  const bool is_slack = contact_ && !contact.empty() && contact[*contact_] != 0;
  return {apart, bar_.direction(theory, apart), misfit, is_slack ? 0 : bar_.stiffness() * misfit, is_slack};
}

BarCell::State BarCell::state(const Solution& solution) const {
  return state(load(solution.loading), 1, solution.theory, solution.x, solution.contact, solution.imperfection);
}

Mat3 BarCell::material_stiffness(Theory theory, const State& state) const {
  return (state.is_slack ? slack_stiffness : 1) * bar_.material_stiffness(theory, state.apart);
}

void BarCell::add(const Mat3& stiffness, MatrixEntries& matrix) const {
  matrix.add(unknowns_, (Matrix(6, 6) << stiffness, -stiffness, -stiffness, stiffness).finished());
}

void BarCell::update_contact(const Solution& solution, double noise, Contact& contact) const {
  if (!contact_) return;
  const double engagement = (member_.kind == model::MemberKind::tie ? 1 : -1) * state(solution).misfit;
  if (std::abs(engagement) > noise) contact[*contact_] = engagement < 0 ? 1 : 0;
}

std::function<beam::SectionState(double)> BarCell::interior(const Solution& solution) const {
  const State now = state(solution);
  Vec6 ends = Vec6::Zero();
  const Matrix force = (now.is_slack ? 0 : 1) * (varying_force(solution.loading, ends).array() + now.force);
  // Between its joints, it stretches as its force and its section have it.
  Matrix strain = force;
  for (int i = 0; i < panels_.size(); ++i) strain(i) *= bar_.length() * compliance(panels_.point(i));
  const Matrix shift = panels_.running_integral(strain.array() - panels_.total(strain)[0]);
  return [this, force, shift, moved = Vec6(solution.x(unknowns_))](double t) {
    beam::SectionState section{(1 - t) * moved.head<3>() + t * moved.tail<3>(), Vec3::Zero(), Vec6::Zero()};
    if (t > 0 && t < 1) section.displacement += panels_.value_at(shift, t)[0] * bar_.axis();
    section.forces[0] = panels_.value_at(force, t)[0];
    return section;
  };
}

BarForce BarCell::summary(const Solution& solution) const {
  const State now = state(solution);
  BarForce summary{cell_.member, (cell_.ends[0] + cell_.ends[1]) / 2, now.is_slack};
  double inertia = model::rigid;
  for (const double t : {1e-9, 0.5, 1 - 1e-9}) {
    const beam::SectionProperties section = member_.sections.properties_at(cell_.fraction(t));
    inertia = std::min({inertia, section.Iy, section.Iz});
  }
  if (inertia > 0 && now.force < 0 && member_.kind != model::MemberKind::tie)
    summary.euler_share = -now.force * std::pow(bar_.length() / std::numbers::pi, 2) / (member_.material.E * inertia);
  return summary;
}

std::optional<int> bar_cell_under(const Setting& setting, const Layout& layout, const model::PointLoad& load) {
  const auto [kind, member] = load.place.body;
  if (kind != model::BodyKind::member || !setting.model.members[member].is_bar()) return {};
  const double gap = 2 * setting.model.reach() / setting.model.members[member].axis.length();
  for (int c = layout.cell_at_stop[member].front(); c < layout.cell_at_stop[member].back(); ++c) {
    const auto [from, to] = layout.cells[c].span;
    if (load.place.fraction <= from + gap || load.place.fraction >= to - gap) continue;
    if (!load.moment.isZero(0))
      throw InputError(load.line, fmt::format(R"(moment: member "{}" is a bar, which takes no moment)",
                                              setting.model.members[member].name));
    return c;
  }
  return {};
}

}  // namespace socle::frame
