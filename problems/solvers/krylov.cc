#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_MultiVector.h>
#include <Epetra_Operator.h>
#include <socle/problems/solvers/krylov.h>

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziEpetraAdapter.hpp>
#include <BelosEpetraAdapter.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <random>
#include <stdexcept>

namespace socle {
namespace {

/// An Operator as Trilinos sees it, on vectors that are split between the ranks.
class SplitOperator : public Epetra_Operator {
 public:
  SplitOperator(const Operator& map, int size, const Communicator& communicator)
      : map_(map), communicator_(communicator), comm_(communicator.handle()), rows_(size, 0, comm_) {}

  [[nodiscard]] Matrix gather(const Epetra_MultiVector& split) const {
    Matrix whole = Matrix::Zero(rows_.NumGlobalElements(), split.NumVectors());
    for (int k = 0; k < split.NumVectors(); ++k)
      for (int i = 0; i < split.MyLength(); ++i) whole(rows_.GID(i), k) = split[k][i];
    communicator_.sum(std::span(whole.data(), whole.size()));
    return whole;
  }

  [[nodiscard]] Teuchos::RCP<Epetra_MultiVector> scatter(const Matrix& whole) const {
    auto split = Teuchos::rcp(new Epetra_MultiVector(rows_, static_cast<int>(whole.cols())));
    for (int k = 0; k < split->NumVectors(); ++k)
      for (int i = 0; i < split->MyLength(); ++i) (*split)[k][i] = whole(rows_.GID(i), k);
    return split;
  }

  int Apply(const Epetra_MultiVector& x, Epetra_MultiVector& y) const override {
    return y.Scale(1, *scatter(map_(gather(x))));
  }
  int ApplyInverse(const Epetra_MultiVector&, Epetra_MultiVector&) const override { return -1; }
  int SetUseTranspose(bool transpose) override { return transpose ? -1 : 0; }
  double NormInf() const override { return 0; }
  const char* Label() const override { return "socle"; }
  bool UseTranspose() const override { return false; }
  bool HasNormInf() const override { return false; }
  const Epetra_Comm& Comm() const override { return comm_; }
  const Epetra_Map& OperatorDomainMap() const override { return rows_; }
  const Epetra_Map& OperatorRangeMap() const override { return rows_; }

 private:
  const Operator& map_;
  Communicator communicator_;
  Epetra_MpiComm comm_;
  Epetra_Map rows_;
};

}  // namespace

std::optional<Matrix> gmres(const Operator& map, const Matrix& right_sides, const Vector& allowed,
                            const Communicator& communicator) {
  const int size = static_cast<int>(right_sides.rows());
  const int count = static_cast<int>(right_sides.cols());
  if (right_sides.isZero(0)) return right_sides;
  const auto split = Teuchos::rcp(new SplitOperator(map, size, communicator));
  const auto x = split->scatter(Matrix::Zero(size, count));
  const auto problem = Teuchos::rcp(new Belos::LinearProblem<double, Epetra_MultiVector, Epetra_Operator>(
      split, x, split->scatter(right_sides * allowed.cwiseInverse().asDiagonal())));
  if (!problem->setProblem()) throw std::logic_error("Belos refuses the linear problem");
  const auto settings = Teuchos::rcp(new Teuchos::ParameterList);
  settings->set("Num Blocks", std::min(count > 4 ? 60 : 150, size));
  settings->set("Block Size", count);
  settings->set("Maximum Iterations", 600);
  settings->set("Maximum Restarts", 600);
  settings->set("Convergence Tolerance", 1.0);
  settings->set("Implicit Residual Scaling", "None");
  settings->set("Explicit Residual Scaling", "None");
  settings->set("Output Stream", Teuchos::rcp<std::ostream>(new Teuchos::oblackholestream));
  Belos::PseudoBlockGmresSolMgr<double, Epetra_MultiVector, Epetra_Operator> solver(problem, settings);
  try {
    if (solver.solve() != Belos::Converged) return {};
  } catch (const Belos::BelosError&) {
    return {};
  }
  return split->gather(*x) * allowed.asDiagonal();
}

int krylov_dimension(int count, int block_size) { return block_size * (12 + 3 * count / block_size); }

std::optional<Matrix> leading_subspace(const Operator& map, int size, int count, int block_size, Leading leading,
                                       double accuracy, const Communicator& communicator) {
  const auto split = Teuchos::rcp(new SplitOperator(map, size, communicator));
  const auto problem = Teuchos::rcp(new Anasazi::BasicEigenproblem<double, Epetra_MultiVector, Epetra_Operator>(
      split, split->scatter(random_columns(size, block_size))));
  problem->setHermitian(false);
  problem->setNEV(count);
  if (!problem->setProblem()) throw std::logic_error("Anasazi refuses the eigenvalue problem");
  Teuchos::ParameterList settings;
  settings.set("Which", leading == Leading::by_magnitude ? "LM" : "LR");
  settings.set("Block Size", block_size);
  settings.set("Num Blocks", krylov_dimension(count, block_size) / block_size);
  settings.set("Maximum Restarts", 60);
  settings.set("Convergence Tolerance", accuracy);
  settings.set("Orthogonalization", "DGKS");
  settings.set("Output Stream", Teuchos::getFancyOStream(Teuchos::rcp<std::ostream>(new Teuchos::oblackholestream)));
  Anasazi::BlockKrylovSchurSolMgr<double, Epetra_MultiVector, Epetra_Operator> solver(problem, settings);
  try {
    if (solver.solve() != Anasazi::Converged || problem->getSolution().numVecs < count) return {};
  } catch (const Anasazi::AnasaziError&) {
    return {};
  }
  return split->gather(*problem->getSolution().Espace);
}

Matrix random_columns(int size, int count) {
  std::mt19937 generator(1);
  Matrix columns(size, count);
  for (double& value : columns.reshaped()) value = 2.0 * generator() / std::mt19937::max() - 1;
  return columns;
}

}  // namespace socle
