#include <socle/problems/components/shell/be/response.h>
#include <socle/problems/solvers/blas.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>

namespace socle::shell::be {
namespace {

void sum_columns(const Communicator& communicator, Matrix& matrix) {
  communicator.sum(std::span(matrix.data(), matrix.size()));
}

/// Adds a block to the work on the given columns, which start at `first`.
void add_block(const std::vector<int>& rows, const std::vector<int>& columns, const Matrix& block, int first,
               Matrix& work) {
  for (int j = 0; j < block.cols(); ++j)
    for (int i = 0; i < block.rows(); ++i) work(rows[i], columns[j] - first) += block(i, j);
}

}  // namespace

Response::Response(const Sources& sources, const Unknowns& unknowns, int load_cases)
    : sources_(sources),
      unknowns_(unknowns),
      communicator_(sources.layout.plan().setting.communicator),
      first_port_(unknowns.size() + load_cases) {
  const Phase phase("boundary elements");
  const Plan& plan = sources.layout.plan();
  const double accuracy =
      std::clamp(1e-4 * plan.setting.model.mesh.tolerance * std::pow(0.3, plan.setting.level), 1e-12, 1e-7);
  for (const Face& face : sources.layout.faces()) integrators_.emplace_back(face.plate, accuracy);
  const int size = unknowns.size();
  const int given = sources.columns() - size;
  const int ports = given - load_cases;
  const Matrix face_resultants = sources.resultants();
  // The grading makes the matrix look worse than it is; the accuracy loop sees what rounding really does.
  solver_.emplace(communicator_, own_rows(face_resultants), plan.title(), 1e30);

  Matrix work = Matrix::Zero(sources.columns(), given);
  add_element_work(work);
  add_cell_work(work);
  sum_columns(communicator_, work);
  resultants_.setZero(3, given);
  for (int face = 0; const auto& [motions, columns] : unknowns.rigid()) {
    const auto own = face_resultants.block(3 * face++, size, 3, given);
    work(columns, Eigen::all) = motions.transpose() * own;
    resultants_ += own;
  }
  Matrix misfits = work.topRows(size);
  for (const auto& [row, load_case, value] : unknowns.settlements()) misfits(row, load_case) -= value;
  solutions_ = solve(std::move(misfits));

  flexibility_.setZero(ports, given);
  const auto [begin, end] = communicator_.share(given);
  blas::add_inner_product(work.topRightCorner(size, ports), solutions_.middleCols(begin, end - begin),
                          flexibility_.middleCols(begin, end - begin));
  sum_columns(communicator_, flexibility_);
  flexibility_ += work.bottomRows(ports) + work.bottomRightCorner(given, ports).transpose();
}

Matrix Response::solve(Matrix work) const {
  for (const Unknowns::Term& term : unknowns_.replaced()) work.row(term.row).setZero();
  return solver_->solve(-work);
}

DenseSolver::Rows Response::own_rows(const Matrix& face_resultants) const {
  const int size = unknowns_.size();
  const Communicator::Range own = DenseSolver::share(communicator_, size);
  DenseSolver::Rows rows = DenseSolver::Rows::Zero(own.end - own.begin, size);
  const auto add = [&](int row, int column, double value) {
    if (own.contains(row)) rows(row - own.begin, column) += value;
  };
  const auto add_all = [&](const std::vector<int>& a, const std::vector<int>& b, const Matrix& block) {
    for (int j = 0; j < block.cols(); ++j)
      for (int i = 0; i < block.rows(); ++i) add(a[i], b[j], block(i, j));
  };
  // Each pair of elements is integrated once, for the rows of one or the other in turn. The transpose gives the rest.
  const std::vector<Element>& elements = sources_.elements;
  const auto count = std::ranges::count_if(elements, [size](const Element& e) { return e.columns.front() < size; });
  for (int i = 0; i < count; ++i) {
    poll_interruption();
    const Element& a = elements[i];
    if (std::ranges::none_of(a.columns, [&](int column) { return own.contains(column); })) continue;
    for (int j = 0; j < count; ++j)
      if (const Element& b = elements[j]; a.face == b.face && ((i + j) % 2 == 0) == (j <= i))
        add_all(a.columns, b.columns, (i == j ? 0.5 : 1) * integrators_[a.face].work(a.source, b.source));
  }
  std::vector<int> all(size);
  std::iota(all.begin(), all.end(), 0);
  for (int face = 0; const auto& [motions, columns] : unknowns_.rigid())
    add_all(columns, all, motions.transpose() * face_resultants.block(3 * face++, 0, 3, size));
  add_transpose(communicator_, rows);
  for (const auto& [row, column, value] : unknowns_.compliances()) add(row, column, value);
  for (const auto& [row, column, value] : unknowns_.replaced()) {
    if (own.contains(row)) rows.row(row - own.begin).setZero();
    add(row, column, value);
  }
  return rows;
}

void Response::add_element_work(Matrix& work) const {
  const std::vector<Element>& elements = sources_.elements;
  const int size = unknowns_.size();
  for (int j = communicator_.rank(); j < std::ssize(elements); j += communicator_.size()) {
    poll_interruption();
    const Element& b = elements[j];
    for (int i = 0; i <= j && b.columns.front() >= size; ++i) {
      const Element& a = elements[i];
      const bool both_loads = a.columns.front() >= size && b.columns.front() < first_port_;
      if (a.face != b.face || both_loads) continue;
      add_block(a.columns, b.columns, (i == j ? 0.5 : 1) * integrators_[a.face].work(a.source, b.source), size, work);
    }
  }
}

Matrix Response::work_between(const Cell& a, const Cell& b) const {
  const kirchhoff::Plate& plate = integrators_[a.face()].plate();
  Matrix deflections(b.lumps().size(), a.lumps().size());
  for (int j = 0; j < deflections.cols(); ++j)
    for (int i = 0; i < deflections.rows(); ++i)
      deflections(i, j) = plate.deflection((b.lumps()[i].at - a.lumps()[j].at).squaredNorm());
  return blas::inner_product(a.forces(), blas::inner_product(deflections, b.forces()));
}

void Response::add_cell_work(Matrix& work) const {
  const int size = unknowns_.size();
  const auto is_load = [&](const std::vector<int>& columns) {
    return columns.front() >= size && columns.front() < first_port_;
  };
  for (int j = communicator_.rank(); j < std::ssize(sources_.cells); j += communicator_.size()) {
    poll_interruption();
    const Cell& cell = sources_.cells[j];
    for (const auto& [source, face, columns] : sources_.elements) {
      if (face != cell.face() || (is_load(columns) && is_load(cell.columns()))) continue;
      Matrix deflections(std::ssize(cell.lumps()), source.size());
      for (int i = 0; i < deflections.rows(); ++i)
        deflections.row(i) = integrators_[face].deflections(source, {cell.lumps()[i].at});
      add_block(columns, cell.columns(), blas::inner_product(deflections, cell.forces()), size, work);
    }
    for (int i = 0; i <= j && !is_load(cell.columns()); ++i) {
      const Cell& other = sources_.cells[i];
      if (other.face() != cell.face()) continue;
      add_block(other.columns(), cell.columns(), (i == j ? 0.5 : 1) * work_between(other, cell), size, work);
    }
  }
}

}  // namespace socle::shell::be
