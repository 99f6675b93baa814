#include <gtest/gtest.h>
#include <socle/elements/plate/hct_basis.h>

#include <cmath>
#include <stdexcept>

namespace socle::plate {
namespace {

class HctKernel : public testing::TestWithParam<int> {
 protected:
  /// (0.3 + a . x)^degree plus another such power, with x measured from `origin` in units of `scale`.
  static Jet polynomial(const Vec2& at, const Vec2& origin = Vec2::Zero(), double scale = 1) {
    Jet jet = Jet::Zero();
    for (const Vec2& a : {Vec2(0.7, -0.4), Vec2(0.2, 0.9)}) {
      double factor = 1;
      int entry = 0;
      for (int order = 0; order <= 3; ++order) {
        const double power = factor * std::pow(0.3 + a.dot(at - origin) / scale, GetParam() - order);
        for (int y = 0; y <= order; ++y) jet[entry++] += power * std::pow(a.x(), order - y) * std::pow(a.y(), y);
        factor *= (GetParam() - order) / scale;
      }
    }
    return jet;
  }

  static Vector dofs_of_polynomial(const HctBasis& basis, const Vec2& origin = Vec2::Zero(), double scale = 1) {
    return basis.interpolate([&](const Vec2& at) {
      const Jet jet = polynomial(at, origin, scale);
      return ValueAndGradient{jet[d_0], jet.segment<2>(d_x)};
    });
  }

  const std::array<Vec2, 3> corners{Vec2(0.25, 0.125), Vec2(1.5, 0.375), Vec2(-0.125, 1.25)};
  const HctBasis basis{GetParam(), corners};
};

TEST_P(HctKernel, ShapesAreDualToTheDofs) {
  const std::vector<HctDof> dofs = basis.dofs();
  ASSERT_EQ(dofs.size(), basis.size());
  for (int i = 0; i < basis.size(); ++i) {
    const Matrix jets = basis.shapes(dofs[i].point, 1);
    for (int j = 0; j < basis.size(); ++j) {
      const double slope = Vec2(jets(j, d_x), jets(j, d_y)).dot(dofs[i].direction);
      EXPECT_NEAR(dofs[i].kind == HctDof::Kind::value ? jets(j, d_0) : slope, i == j, 1e-11);
    }
  }
}

TEST_P(HctKernel, PiecesJoinWithTheirSlopes) {
  const Vec2 centroid = (corners[0] + corners[1] + corners[2]) / 3;
  for (int corner = 0; corner < 3; ++corner) {
    const Vec2 at = centroid + 0.37 * (corners[corner] - centroid);
    EXPECT_LT((basis.shapes(at, 1, corner) - basis.shapes(at, 1, (corner + 2) % 3)).norm(), 1e-12);
  }
}

TEST_P(HctKernel, ReproducesPolynomialsInAndJustOutsideEveryPiece) {
  for (const auto& turn : {corners, std::array{corners[2], corners[1], corners[0]}}) {
    const HctBasis cell(GetParam(), turn);
    const Vector values = dofs_of_polynomial(cell);
    for (int piece = 0; piece < 3; ++piece)
      for (const double inward : {0.2, -0.05}) {
        const Vec2 at = 0.4 * turn[piece] + (0.6 - inward) * turn[(piece + 1) % 3] + inward * turn[(piece + 2) % 3];
        EXPECT_EQ(cell.map().piece_at(at), piece);
        EXPECT_LT((cell.field(values).at(at) - polynomial(at)).norm(), 1e-9);
        EXPECT_LT((cell.shapes(at, 3).transpose().lazyProduct(values) - polynomial(at)).norm(), 1e-9);
      }
  }
}

TEST_P(HctKernel, MatricesIntegrateTheirForms) {
  double bending = 0;
  double square = 0;
  double volume = 0;
  for (const PiecePoint& point : basis.quadrature(2 * GetParam())) {
    const Jet w = polynomial(point.at);
    const double gauss_curvature = w[d_xx] * w[d_yy] - w[d_xy] * w[d_xy];
    bending += point.weight * 2.5 * (std::pow(w[d_xx] + w[d_yy], 2) - 2 * (1 - 0.3) * gauss_curvature);
    square += point.weight * w[d_0] * w[d_0];
    volume += point.weight * w[d_0];
  }
  const Vector values = dofs_of_polynomial(basis);
  EXPECT_NEAR(values.dot(basis.stiffness(2.5, 0.3).lazyProduct(values)) / bending, 1, 1e-11);
  EXPECT_NEAR(values.dot(basis.mass().lazyProduct(values)) / square, 1, 1e-12);
  EXPECT_NEAR(values.dot(basis.load()) / volume, 1, 1e-12);
  EXPECT_NEAR(values.dot(basis.load([](const Vec2& at) { return polynomial(at)[d_0]; })) / square, 1, 1e-12);

  const Vector one = basis.interpolate([](const Vec2&) { return ValueAndGradient{1, Vec2::Zero()}; });
  EXPECT_NEAR(one.dot(basis.load()), cross(Vec2(corners[1] - corners[0]), Vec2(corners[2] - corners[0])) / 2, 1e-14);
}

TEST_P(HctKernel, RigidMotionStoresNoEnergy) {
  const Vec2 tilt(0.4, -1.1);
  const Vector plane = basis.interpolate([&](const Vec2& at) { return ValueAndGradient{2 + tilt.dot(at), tilt}; });
  const Matrix stiffness = basis.stiffness(1, 0.2);
  EXPECT_LT(stiffness.lazyProduct(plane).norm(), 1e-14 * stiffness.norm());
}

TEST_P(HctKernel, TinyCellFarFromTheOriginLosesNothing) {
  const Vec2 origin(1 << 20, -(1 << 21));
  const double scale = 1.0 / (1 << 20);
  const HctBasis tiny(GetParam(),
                      {origin + scale * corners[0], origin + scale * corners[1], origin + scale * corners[2]});
  Vector values = dofs_of_polynomial(basis);
  const double energy = values.dot(basis.stiffness(1, 0.3).lazyProduct(values));
  int i = 0;
  for (const HctDof& dof : tiny.dofs()) values[i++] /= dof.kind == HctDof::Kind::slope ? scale : 1;
  EXPECT_NEAR(values.dot(tiny.stiffness(1, 0.3).lazyProduct(values)) * scale * scale / energy, 1, 1e-11);
  const Vec2 at = origin + scale * Vec2(0.5, 0.5);
  EXPECT_NEAR(tiny.field(values).at(at)[d_xy] / polynomial(at, origin, scale)[d_xy], 1, 1e-10);
}

INSTANTIATE_TEST_SUITE_P(Degree, HctKernel, testing::Values(3, 4, 5));

TEST(HctKernelInput, RefusesOtherDegreesAndFlatTriangles) {
  EXPECT_THROW(HctBasis(6, {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1)}), std::invalid_argument);
  EXPECT_THROW(HctBasis(4, {Vec2(0, 0), Vec2(1, 1), Vec2(2, 2)}), std::invalid_argument);
}

}  // namespace
}  // namespace socle::plate
