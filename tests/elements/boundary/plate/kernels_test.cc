#include <gtest/gtest.h>
#include <socle/elements/boundary/plate/integrals.h>
#include <socle/elements/boundary/plate/kelvin.h>
#include <socle/elements/common/gauss.h>

#include <cmath>
#include <numbers>

namespace socle::kirchhoff {
namespace {

using enum plate::Derivative;
using std::numbers::pi;

// K0(x e^(i pi/4)) and its derivative by mpmath 1.3, with 60 digits.
TEST(Kelvin, MatchesTabulatedValues) {
  struct Row {
    double x;
    std::complex<double> value, slope;
  };
  for (const auto& [x, value, slope] : std::vector<Row>{
           {1e-8, {18.536612259610778, -0.78539816339744782}, {-99999999.999999994, 9.5183061298053892e-8}},
           {0.01, {4.7211213356285413, -0.78525513573219153}, {-99.996073382377072, 0.02610555759395425}},
           {0.5, {0.85590587211863421, -0.6715816950943676}, {-1.8197997533173526, 0.33320379160332984}},
           {1, {0.28670620872831605, -0.4949946365187199}, {-0.69460389110069052, 0.35236991333617053}},
           {1.999, {-0.041557785112947843, -0.20261995146287618}, {-0.10685685366820774, 0.21995949043735471}},
           {2.001, {-0.041770987169479414, -0.20218033563499194}, {-0.10634545240238957, 0.21965635353708436}},
           {3.7, {-0.045971723142511751, -0.0070767037610475855}, {0.033402973542827335, 0.038636378725526926}},
           {10, {0.00012946633021480612, -0.0003075245690881442}, {-0.0003155969344208975, 0.00014091383761261613}},
           {40, {-9.4748116490994325e-14, 4.0110813994007417e-14}, {9.6540925961151898e-14, 3.8140289929385058e-14}},
           {300,
            {2.4263778900964785e-94, 4.8131292654551705e-94},
            {1.6836512069978793e-94, -5.1271241291263732e-94}}}) {
    const double allowed = 4e-15 + 3e-16 * x;  // a rounding of x is magnified x times
    EXPECT_LT(std::abs(kelvin(x).value / value - 1.0), allowed) << x;
    EXPECT_LT(std::abs(kelvin(x).slope / slope - 1.0), allowed) << x;
  }
  EXPECT_NEAR(kelvin(1e-8).slope.imag(), 9.5183061298053892e-8, 1e-21);
  EXPECT_EQ(kelvin(1e6).value, 0.0);
}

const std::array test_plates{Plate(3, 0.3, 0, 5), Plate(3, 0.3, 7, 5)};

/// Checks each derivative against differences of the one below, and D lap lap w + k w = p.
void expect_plate_field(const Plate& plate, const std::function<Jet(const Vec2&)>& field, const Vec2& at,
                        double pressure = 0) {
  const double h = 1e-4;
  const Jet jet = field(at);
  const Jet dx = (field(at + Vec2(h, 0)) - field(at - Vec2(h, 0))) / (2 * h);
  const Jet dy = (field(at + Vec2(0, h)) - field(at - Vec2(0, h))) / (2 * h);
  Jet along_x;
  Jet along_y;
  along_x << jet[d_0], dx[d_0], dy[d_0], dx[d_x], dx[d_y], dy[d_y], dx[d_xx], dx[d_xy], dx[d_yy], dy[d_yy];
  along_y << along_x.head<4>(), dy[d_x], dy[d_y], dx[d_xx], dy[d_xx], dy[d_xy], dy[d_yy];
  EXPECT_LT((along_x - jet).norm() + (along_y - jet).norm(), 1e-6 * jet.norm());
  const double bilaplacian = dx[d_xxx] + 2 * dx[d_xyy] + dy[d_yyy];
  EXPECT_NEAR(plate.rigidity() * bilaplacian + plate.bedding() * jet[d_0], pressure, 1e-5 * jet.norm());
}

Jet jet_kernel(const Plate& plate, Layer layer, const Vec2& z, const Vec2& tangent, const Density& density) {
  Lumps lump;
  lump.add(Vec2::Zero(), tangent, density);
  JetSum sum;
  sum.add(plate, layer, lump, z);
  return sum.jet();
}

TEST(Kirchhoff, ForcesAndMomentsSolveThePlateEquation) {
  for (const Plate& plate : test_plates)
    for (int component = 0; component < 3; ++component)
      for (const Vec2& at : {Vec2(0.8, -0.5), Vec2(-2, 3)})
        expect_plate_field(
            plate,
            [&](const Vec2& z) { return jet_kernel(plate, Layer::force, z, Vec2(0.6, 0.8), Density::Unit(component)); },
            at);
}

TEST(Kirchhoff, FundamentalSolutionsHaveTheirClosedForms) {
  const Jet bare = jet_kernel(Plate(1, 0.3, 0, 1), Layer::force, Vec2(-3, -4), Vec2::UnitX(), Density::Unit(0));
  EXPECT_NEAR(bare[d_0], 25 * std::log(5) / (8 * pi), 1e-14);
  EXPECT_NEAR(bare[d_xxx], -0.6 * (0.36 + 3 * 0.64) / (20 * pi), 1e-15);
  const Plate bedded(1, 0.3, 1, 1);
  EXPECT_NEAR(bedded.deflection(1), 0.4949946365187199 / (2 * pi), 1e-15);
  EXPECT_EQ(bedded.deflection(0), 0.125);  // Hertz
}

Source uniform_line(double from, double to) { return {Layer::force, {{}, Vec2::UnitX(), 0, from, to}, Vec3::UnitX()}; }

TEST(Kirchhoff, LineIntegralsMatchClosedFormsUpToTheLine) {
  const Integrator integrator(Plate(1, 0.3, 0, 1), 1e-12);
  for (const double d : {1e-9, 1e-4, 0.1, 1.6, 40.0}) {
    const auto logarithm = [d](double s) { return s * std::log(std::hypot(s, d)) + d * std::atan2(s, d); };
    const Jet jet = integrator.jet(uniform_line(-0.6, 1.4), 0, {Vec2(0, d)});
    EXPECT_NEAR(2 * pi * (jet[d_xx] + jet[d_yy]), logarithm(1.4) + logarithm(0.6), 1e-10) << d;
    EXPECT_NEAR(2 * pi * (jet[d_xxy] + jet[d_yyy]), std::atan2(1.4, d) + std::atan2(0.6, d), 1e-10) << d;
  }
  const auto on_line = [](double s) { return s * s * s * (3 * std::log(s) - 1) / (72 * pi); };
  EXPECT_NEAR(integrator.deflections(uniform_line(-0.6, 1.4), {})[0], on_line(1.4) + on_line(0.6), 1e-13);

  const auto own = [](double length) { return std::pow(length, 4) * (std::log(length) / 6 - 7.0 / 72) / (8 * pi); };
  EXPECT_NEAR(integrator.work(uniform_line(0, 3), uniform_line(0, 3))(0, 0), own(3), 1e-11);
  EXPECT_NEAR(2 * integrator.work(uniform_line(0, 0.01), uniform_line(0.01, 3))(0, 0), own(3) - own(0.01) - own(2.99),
              1e-12);
}

/// A half disc of radius 1, anticlockwise.
std::vector<Arc> half_disc_at(const Vec2& center) {
  std::vector<Arc> arcs{{{center - Vec2::UnitX()}, Vec2::UnitX(), 0, 0, 2}};
  for (int i = 0; i < 4; ++i)
    arcs.push_back({{center + Vec2::UnitX()}, Vec2::UnitY(), 1, i * pi / 4, (i + 1) * pi / 4});
  return arcs;
}

using Sources = std::vector<Source>;

Jet jet_of(const Integrator& integrator, const Sources& sources, const Vec2& at) {
  Jet sum = Jet::Zero();
  for (const Source& source : sources) sum += integrator.jet(source, 0, {at});
  return sum;
}

const Eigen::Matrix2d test_curvature{{1, 2}, {2, -3}};

Jet quadratic(const Vec2& at) {
  Jet jet = Jet::Zero();
  jet.head<6>() << 2 + at.dot(Vec2(-1, 3) + test_curvature * at / 2), Vec2(-1, 3) + test_curvature * at, 1, 2, -3;
  return jet;
}

Vec2 moment_on(const Plate& plate, const Jet& w, const Vec2& normal) {
  const Eigen::Matrix2d curvature{{w[d_xx], w[d_xy]}, {w[d_xy], w[d_yy]}};
  return plate.rigidity() * ((1 - plate.poisson()) * curvature * normal + plate.poisson() * curvature.trace() * normal);
}

Sources quadratic_cuts(const Vec2& center) {
  Sources cuts;
  for (const Arc& arc : half_disc_at(center))
    cuts.push_back(fitted_source(Layer::cut, arc, 14, [](const Station& station) {
      const Jet w = quadratic(station.at.sum());
      const Vec2 bend = -left_of(test_curvature * station.tangent);
      Matrix density(5, 1);
      density << w[d_0], w.segment<2>(d_x).dot(station.tangent), w.segment<2>(d_x).dot(station.normal()),
          bend.dot(station.tangent), bend.dot(station.normal());
      return density;
    }));
  return cuts;
}

Sources unit_pressure(const std::vector<Arc>& loop) {
  Sources areas;
  for (const Arc& arc : loop) areas.push_back({Layer::area, arc, Matrix::Ones(1, 1)});
  return areas;
}

TEST(Kirchhoff, RigidMotionAndConstantMomentsMeetTheIdentity) {
  const Integrator integrator(test_plates[0], 1e-12);
  Sources rigid;
  Sources bent = quadratic_cuts(Vec2::Zero());
  for (const Arc& arc : half_disc_at(Vec2::Zero())) {
    rigid.push_back(rigid_cuts(arc, 14).mixed(Vec3(2, -1, 3)));
    bent.push_back(fitted_source(Layer::force, arc, 14, [](const Station& station) {
      const Vec2 moment = moment_on(test_plates[0], quadratic(Vec2::Zero()), station.normal());
      return Matrix(Vec3(0, moment.dot(station.tangent), moment.dot(station.normal())));
    }));
  }
  for (const double d : {0.3, 1e-3, -1e-3, -2.0})
    for (const Vec2& at : {Vec2(0.2, d), Vec2(0.6 * (1 - d), 0.8 * (1 - d))}) {
      const double inside = d > 0 ? 1 : 0;
      Jet plane = Jet::Zero();
      plane.head<3>() << 2 - at.x() + 3 * at.y(), -1, 3;
      EXPECT_LT((jet_of(integrator, rigid, at) - inside * plane).norm(), 1e-9) << d;
      EXPECT_LT((jet_of(integrator, bent, at) - inside * quadratic(at)).norm(), 1e-7) << d;
    }
}

TEST(Kirchhoff, ClosedCutsAndAreasSolveThePlateEquation) {
  for (const Plate& plate : test_plates) {
    const Integrator integrator(plate, 1e-13);
    const Sources cuts = quadratic_cuts(Vec2::Zero());
    const Sources areas = unit_pressure(half_disc_at(Vec2::Zero()));
    for (const double y : {0.4, -0.7}) {
      expect_plate_field(
          plate, [&](const Vec2& at) { return jet_of(integrator, cuts, at); }, Vec2(0.3, y));
      expect_plate_field(
          plate, [&](const Vec2& at) { return jet_of(integrator, areas, at); }, Vec2(0.3, y), y > 0 ? 1 : 0);
    }
  }
}

TEST(Kirchhoff, KeptRulesGiveTheJetsOfFreshOnes) {
  Sources sources = quadratic_cuts(Vec2(3, 1));
  std::ranges::copy(unit_pressure(half_disc_at(Vec2(3, 1))), std::back_inserter(sources));
  sources.push_back(uniform_line(-0.6, 1.4));
  sources.push_back(point_source({Vec2(1, 2)}, Vec3(1, 2, 3)));
  for (const Plate& plate : test_plates)
    for (const Integrator integrator(plate, 1e-10); const Source& source : sources)
      for (const Integrator::Distribution kept(source); const double y : {9.0, 0.99, 1.5, -8.0, 3.0, 9.1}) {
        JetSum sum;
        integrator.add_jet(kept, {Vec2(3, 0), Vec2(0.2, y)}, sum);
        const Jet fresh = integrator.jet(source, 0, {Vec2(3.2, y)});
        EXPECT_LT((sum.jet() - fresh).norm(), 1e-9 * (1 + fresh.norm())) << y;
      }
}

TEST(Kirchhoff, ALoadedCircleHasItsClosedForm) {
  std::vector<Arc> circle(4, {{Vec2::UnitX()}, Vec2::UnitY(), 1});
  for (int i = 0; i < 4; ++i) circle[i] = circle[i].part(i * pi / 2, (i + 1) * pi / 2);
  const auto middle = [&](double bedding) {
    return jet_of(Integrator(Plate(1, 0.3, bedding, 1), 1e-12), unit_pressure(circle), Vec2::Zero())[d_0];
  };
  EXPECT_NEAR(middle(0), -1.0 / 64, 1e-13);
  EXPECT_NEAR(middle(1), 1 - 0.69460389110069052, 1e-13);  // 1 + ker'(1)
}

// A force works on the deflection, and a cut on the forces across it: the integral of q_n u - (m n) . grad u.
TEST(Kirchhoff, WorkKernelsAgreeWithTheFields) {
  for (const Plate& plate : test_plates)
    for (const Sources& sources : {quadratic_cuts(Vec2::Zero()), unit_pressure(half_disc_at(Vec2::Zero())),
                                   Sources{point_source({Vec2(0.3, 0.2)}, Vec3(1, 2, 3))}}) {
      const Integrator integrator(plate, 1e-12);
      const auto work_of = [&](const Source& target) {
        double sum = 0;
        for (const Source& source : sources) sum += integrator.work(target, source)(0, 0);
        return sum;
      };
      const Vec2 center(1.5, -1.6);
      const Vec3 force(2, -1, 3);
      EXPECT_NEAR(work_of(point_source({center}, force)), force.dot(jet_of(integrator, sources, center).head<3>()),
                  1e-10);

      double miss = 0;
      for (const Source& cut : quadratic_cuts(center)) {
        miss += work_of(cut);
        for (const auto& [t, weight] : gauss(30)) {
          const Station station = cut.arc.station(cut.arc.from + t * cut.arc.length());
          const Jet w = jet_of(integrator, sources, station.at.sum());
          const Jet u = quadratic(station.at.sum());
          const Vec2 shear = plate.rigidity() * Vec2(w[d_xxx] + w[d_xyy], w[d_xxy] + w[d_yyy]);
          miss -= weight * cut.arc.length() *
                  (shear.dot(station.normal()) * u[d_0] - moment_on(plate, w, station.normal()).dot(u.segment<2>(d_x)));
        }
      }
      EXPECT_NEAR(miss, 0, 1e-8);
    }
}

}  // namespace
}  // namespace socle::kirchhoff
