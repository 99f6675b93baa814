#include <socle/problems/assembly/condensed_part.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <map>
#include <utility>

namespace socle {
namespace {

/// What a slab costs, in substitutions of one column among many.
constexpr int cost_of_factorising = 150;
constexpr int cost_of_iterating = 500;
/// The responses of one substructure take at most 1 GB.
constexpr double most_response_entries = 1.25e8;

/// Numbers the columns of a substructure, each once however many parts ask for it.
class DistinctColumns {
 public:
  int add(LinearForm column) {
    if (column.terms.empty()) return -1;
    double key = 0;
    for (const auto& [unknown, value] : column.terms) key += (unknown + 1) * value;
    for (auto [known, end] = by_key_.equal_range(key); known != end; ++known)
      if (columns_[known->second] == column) return known->second;
    columns_.push_back(std::move(column));
    return by_key_.emplace(key, static_cast<int>(columns_.size()) - 1)->second;
  }
  [[nodiscard]] const std::vector<LinearForm>& all() const { return columns_; }

 private:
  std::vector<LinearForm> columns_;
  std::multimap<double, int> by_key_;
};

/// Condenses parts that have the same stiffness.
class Condenser {
 public:
  Condenser(const CoupledSystem& coupled, const model::Model& model, const Communicator& communicator,
            std::vector<int> interior_of)
      : coupled_(coupled),
        model_(model),
        communicator_(communicator),
        full_contact_(coupled.system().contacts()),
        shared_(std::make_shared<CondensedPart::Shared>(CondensedPart::Shared{std::move(interior_of)})),
        interior_of_(shared_->interior_of) {}

  /// Asks for the columns of one part's constraints.
  [[nodiscard]] CondensedPart add_constraints(const Part& part) {
    CondensedPart condensed{shared_};
    for (const Constraint* constraint : constraints_on(part, interior_of_, coupled_.system()))
      condensed.constraint_columns.push_back(columns_.add(constraint->form.restricted(interior_of_, part.first())));
    return condensed;
  }
  [[nodiscard]] int columns() const { return static_cast<int>(columns_.all().size()); }

  void add_load_cases(const Part& part, CondensedPart& condensed) {
    for (std::size_t load_case = 0; load_case < model_.cases.size(); ++load_case) {
      model::Loading loading(model_.cases.size());
      loading[load_case] = 1;
      const Vector forces = forces_on(part, loading);
      CondensedPart::Load& load = condensed.cases.emplace_back(CondensedPart::Load{interior_column(forces)});
      // The interface has the settlements of its own constraints.
      for (int i = 0; i < part.size(); ++i)
        if (interior_of_[i] < 0) load.outer.add(i, forces[i]);
      for (const Constraint* constraint : constraints_on(part, interior_of_, coupled_.system()))
        std::erase_if(load.outer.terms, [&](const LinearForm::Term& term) {
          return part.first() + term.unknown == constraint->multiplier;
        });
    }
  }

  /// `forces` are on the unknowns of a part.
  [[nodiscard]] int interior_column(const Eigen::Ref<const Vector>& forces) {
    LinearForm column;
    for (int i = 0; i < forces.size(); ++i)
      if (interior_of_[i] >= 0) column.add(interior_of_[i], forces[i]);
    return columns_.add(std::move(column));
  }

  /// Once all columns are known, with any one of the parts.
  void solve(const Part& part) {
    const System interior = coupled_.system().restricted(interior_of_, part.first());
    MatrixEntries stiffness = split_stiffness(part, interior.size());
    std::vector<const PlacedComponent*> components;
    for (const PlacedComponent& placed : part.components) components.push_back(&placed);
    std::optional<FarField> far = far_field_of(components, full_contact_, communicator_);
    for (std::size_t i = 0; far && i < far->unknowns.size(); ++i)
      far->unknowns[i] = interior_of_[far->unknowns[i] - part.first()];
    shared_->substructure.emplace(interior, std::move(stiffness), far, columns_.all(), model_.mesh.tolerance,
                                  communicator_);
  }

 private:
  [[nodiscard]] Vector forces_on(const Part& part, const model::Loading& loading) const {
    Vector forces = Vector::Zero(part.size());
    communicator_.run_collectively([&] {
      for (const PlacedComponent& placed : part.components) {
        Vector own = Vector::Zero(placed->system().size());
        placed->add_loads(loading, {}, own);
        if (communicator_.is_first()) placed->system().add_settlements(loading, own);
        placed.lifted(own).shift(-part.first()).add_to(forces, 1);
      }
    });
    communicator_.sum(forces);
    return forces;
  }

  /// Returns K_ii, keeps K_bb, and asks for the columns of K_ib.
  [[nodiscard]] MatrixEntries split_stiffness(const Part& part, int interior_size) {
    const Phase phase("assemble");
    MatrixEntries matrix;
    communicator_.run_collectively([&] {
      for (const PlacedComponent& placed : part.components) placed.add_stiffness(full_contact_, matrix);
    });
    std::map<int, LinearForm> coupling;
    matrix.renumber([&](int unknown) { return interior_of_[unknown - part.first()]; },
                    [&](int row, int column, double value) {
                      const int i = row - part.first();
                      const int j = column - part.first();
                      if (interior_of_[i] < 0 && interior_of_[j] < 0)
                        shared_->outer_stiffness.add(i, j, value);
                      else
                        coupling[interior_of_[i] < 0 ? i : j].add(std::max(interior_of_[i], interior_of_[j]), value);
                    });

    for (int i = 0; i < part.size(); ++i) {
      const Unknown kind = coupled_.system().kind(part.first() + i);
      if (interior_of_[i] >= 0 || kind == Unknown::imported || kind == Unknown::force) continue;
      Vector column = Vector::Zero(interior_size);
      coupling[i].add_to(column, 1);
      communicator_.sum(column);
      shared_->outer.emplace_back(i, columns_.add(LinearForm::of(column)));
    }
    return matrix;
  }

  const CoupledSystem& coupled_;
  const model::Model& model_;
  Communicator communicator_;
  Contact full_contact_;
  std::shared_ptr<CondensedPart::Shared> shared_;
  const std::vector<int>& interior_of_;
  DistinctColumns columns_;
};

/// Condensing costs a substitution for each column. It saves the factorisations of all copies but one, and all work on
/// the interior while an analysis iterates. With a far field, a count of unstable modes needs those columns anyway.
bool pays_to_condense(const Part& part, int copies, int columns, bool iterates) {
  if (part.size() < 4 * columns || 1.0 * part.size() * columns > most_response_entries) return false;
  if (iterates && part.has_far_field()) return true;
  return columns < cost_of_factorising * (copies - 1) + (iterates ? cost_of_iterating : 0);
}

std::vector<CondensedPart> condense_alike(const std::vector<Part>& alike, const CoupledSystem& coupled,
                                          const model::Model& model, bool iterates, const Communicator& communicator) {
  const Part& first = alike.front();
  if (first.has_contacts() || (alike.size() == 1 && (!iterates || first.ties().empty()))) return {};
  std::optional<std::vector<int>> interior_of = first.interior();
  if (!interior_of) return {};
  Condenser condenser(coupled, model, communicator, std::move(*interior_of));
  std::vector<CondensedPart> condensed;
  condensed.reserve(alike.size());
  for (const Part& part : alike) condensed.push_back(condenser.add_constraints(part));
  if (!pays_to_condense(first, static_cast<int>(alike.size()), condenser.columns(), iterates)) return {};

  for (std::size_t i = 0; i < alike.size(); ++i) condenser.add_load_cases(alike[i], condensed[i]);
  for (const model::Analysis& analysis : model.analyses) {
    Vector load;
    try {
      if (analysis.influence) load = coupled.influence_load(*analysis.influence, communicator);
    } catch (const NoAnswer&) {
      // That analysis meets the same error, and alone fails by it.
    }
    for (std::size_t i = 0; i < alike.size(); ++i)
      condensed[i].influence_columns.push_back(
          load.size() > 0 ? condenser.interior_column(load.segment(alike[i].first(), alike[i].size())) : -1);
  }
  condenser.solve(first);
  return condensed;
}

}  // namespace

std::vector<const Constraint*> constraints_on(const Part& part, const std::vector<int>& interior_of,
                                              const System& whole) {
  std::vector<const Constraint*> found;
  const std::vector<Constraint>& all = whole.constraints();
  for (auto own = std::ranges::lower_bound(all, part.first(), {}, &Constraint::multiplier);
       own != all.end() && own->multiplier < part.first() + part.size(); ++own)
    if (interior_of[own->multiplier - part.first()] < 0) found.push_back(&*own);
  for (const int tie : part.ties()) found.push_back(&all[tie]);
  return found;
}

std::vector<std::optional<CondensedPart>> condense(const std::vector<Part>& parts, const CoupledSystem& coupled,
                                                   const model::Model& model, bool iterates,
                                                   const Communicator& communicator) {
  const Phase phase("condense");
  const auto identity = [](const Part& part) { return part.components.front()->stiffness_identity(); };
  std::vector<std::optional<CondensedPart>> all(parts.size());
  for (std::size_t begin = 0, end = 0; begin < parts.size(); begin = end) {
    while (end < parts.size() && identity(parts[end]) == identity(parts[begin])) ++end;
    std::ranges::move(
        condense_alike({parts.begin() + begin, parts.begin() + end}, coupled, model, iterates, communicator),
        all.begin() + begin);
  }
  return all;
}

}  // namespace socle
