#include <socle/problems/components/shell/contact_patch.h>
#include <socle/problems/components/shell/fe/integration.h>
#include <socle/problems/components/shell/fe/pressure_work.h>

#include <cmath>
#include <numeric>
#include <utility>

namespace socle::shell {
namespace {

struct WorkTerm {
  int shape;
  LinearForm::Term term;
};

std::vector<LinearForm> cell_work(const Plan& plan, const Space& space, const PressureCell& cell) {
  ContactPatch patch(plan, cell);
  const auto integrand = [&patch](const CellRule& rule, int point, Matrix& weights) {
    weights = patch.take(rule.points[point].at, rule.points[point].weight).transpose();
  };
  std::vector<LinearForm> forms = integrate(space, rules_over(space, patch.region(), space.degree() + cell.degree), 0,
                                            static_cast<int>(cell.shapes.size()), integrand);
  // What overhangs a curved edge acts on the tangent plane at the slab's nearest point.
  if (const std::optional<ContactPatch::Rest> rest = patch.rest()) {
    const Spot spot = space.spots_at(rest->at).front();
    const Cell nearest = space.cell(spot.cell);
    for (int i = 0; i < std::ssize(forms); ++i)
      forms[i].add(nearest.form(nearest.basis().shapes(rest->at, 1, spot.piece) * rest->moments.col(i)));
  }
  for (LinearForm& form : forms) form.compress();
  return forms;
}

std::vector<WorkTerm> gathered(const Communicator& communicator, std::vector<WorkTerm> own) {
  const int count = static_cast<int>(own.size());
  std::vector<int> counts(communicator.size());
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator.handle());
  std::vector<int> starts(communicator.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  std::vector<WorkTerm> all(starts.back() + counts.back());
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(WorkTerm), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Allgatherv(own.data(), count, type, all.data(), counts.data(), starts.data(), type, communicator.handle());
  MPI_Type_free(&type);
  return all;
}

}  // namespace

std::vector<LinearForm> pressure_work(const Plan& plan, const Space& space, const std::vector<PressureCell>& cells,
                                      int count) {
  const Communicator& communicator = plan.setting.communicator;
  std::vector<LinearForm> forms(count);
  const Communicator::Range share = communicator.share(static_cast<int>(cells.size()));
  for (int index = share.begin; index < share.end; ++index)
    for (int i = 0; const LinearForm& form : cell_work(plan, space, cells[index]))
      forms[cells[index].shapes[i++]].add(form).compress().terms.shrink_to_fit();
  if (communicator.size() == 1) return forms;

  std::vector<WorkTerm> terms;
  for (int shape = 0; shape < count; ++shape)
    for (const LinearForm::Term& term : std::exchange(forms[shape].terms, {})) terms.push_back({shape, term});
  for (const auto& [shape, term] : gathered(communicator, std::move(terms))) forms[shape].terms.push_back(term);
  for (LinearForm& form : forms) form.compress().terms.shrink_to_fit();
  return forms;
}

}  // namespace socle::shell
