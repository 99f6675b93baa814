// Properties of seeded random space frames, in every analysis type.
#include <socle/elements/beam/rotation.h>
#include <socle/tests/problems/frame/solved_frame.h>

#include <random>

namespace socle::frame {
namespace {

/// How one and the same frame is written down.
struct Writing {
  Mat3 turn = Mat3::Identity();
  Vec3 shift = Vec3::Zero();
  double unit = 1;  ///< of length, per metre
  bool reversed = false, split = false;
};

/// A tripod of a tapered leg, a curved one and a hinged one, with an arm from the middle of the last.
class RandomFrame {
 public:
  RandomFrame(int seed, Writing writing) : generator_(seed), writing_(std::move(writing)) {}

  std::string text() {
    const Vec3 top = Vec3(0, 0, 6) + random();
    const std::array<Vec3, 3> feet{Vec3(4, 0, 0) + random(), Vec3(-2, 4, 0) + random(), Vec3(-2, -4, 0) + random()};
    const Vec3 knee = (top + feet[2]) / 2;
    const Vec3 hand = knee + Vec3(2, -2, 0) + random();
    const double u = writing_.unit;
    const bool back = writing_.reversed;
    std::string text = fmt::format("material.steel = {{ E = {}, nu = 0.3 }}\n", 2e8 / (u * u));
    for (const auto& [name, h] : {std::pair{"deep", 0.2}, {"flat", 0.1}})
      text += fmt::format("section.{} = {{ shape = 'rectangle', b = {}, h = {} }}\n", name, 0.07 * u, h * u);
    text += bar("tapered", feet[0], top, back ? "[[0, 'flat'], [1, 'deep']]" : "[[0, 'deep'], [1, 'flat']]", random());
    const Vec3 through = (top + feet[1]) / 2 + Vec3(-0.5, 0.5, 0.5);
    text += bar("curved", feet[1], top, fmt::format("'deep'\nthrough = [{}]", point(through)),
                cross(Vec3(top - through), Vec3(feet[1] - through)));
    text +=
        bar("hinged", feet[2], top, back ? "'flat'\nrelease_from = ['ry']" : "'flat'\nrelease_to = ['ry']", random());
    const Vec3 up = random();
    const Vec3 elbow = knee + 0.37 * (hand - knee);
    text += writing_.split ? bar("upper", knee, elbow, "'flat'", up) + bar("arm", elbow, hand, "'flat'", up)
                           : bar("arm", knee, hand, "'flat'", up);
    text += support(point(feet[0])) + support(point(feet[1]), "fix = 'pinned'") + support(point(feet[2]));
    for (const Vec3& at : {top, hand, feet[0]}) {
      text += load(point(at), fmt::format("force = [{}]", direction(at == top ? Vec3(0, 0, -300) : 10 * random())));
      text += load(point(at), fmt::format("moment = [{}]", direction(5 * u * random())));
    }
    text += fmt::format("[[load]]\non = ['tapered', 'curved', 'hinged']\nline = [{}]\n", direction(5 / u * random()));
    return text + probe("hand", "arm", point(hand)) + probe("leg", "tapered", point(0.3 * top + 0.7 * feet[0])) +
           analysis("linear") + analysis("second-order") + analysis("nonlinear") + analysis("buckling", "modes = 2") +
           tolerance(1e-4);
  }

 private:
  Vec3 random() {
    Vec3 v;
    for (double& x : v) x = std::uniform_real_distribution<double>(-1, 1)(generator_);
    return v;
  }
  static std::string numbers(const Vec3& v) { return fmt::format("{:.17e}, {:.17e}, {:.17e}", v.x(), v.y(), v.z()); }
  [[nodiscard]] std::string direction(const Vec3& v) const { return numbers(writing_.turn * v); }
  [[nodiscard]] std::string point(const Vec3& p) const {
    return numbers(writing_.unit * (writing_.turn * p + writing_.shift));
  }
  [[nodiscard]] std::string bar(const std::string& name, const Vec3& from, const Vec3& to, const std::string& section,
                                const Vec3& up) const {
    return fmt::format("[[member]]\nname = '{}'\nmaterial = 'steel'\nfrom = [{}]\nto = [{}]\nup = [{}]\nsection = {}\n",
                       name, point(writing_.reversed ? to : from), point(writing_.reversed ? from : to), direction(up),
                       section);
  }

  std::mt19937 generator_;
  Writing writing_;
};

void expect_same(const SolvedFrame& plain, const SolvedFrame& other, const Writing& writing) {
  for (int analysis = 0; analysis < 3; ++analysis) {
    const double allowed = analysis == 0 ? 1e-8 : 1e-4;
    const auto moved = [&](const SolvedFrame& frame) {
      return Vec3(frame.probe(0, "ux", analysis), frame.probe(0, "uy", analysis), frame.probe(0, "uz", analysis));
    };
    EXPECT_LT((writing.turn.transpose() * moved(other) / writing.unit - moved(plain)).norm(),
              allowed * moved(plain).norm())
        << analysis;
    for (const std::string_view force : {"N", "T", "My"})
      EXPECT_NEAR(other.probe(1, force, analysis) / (force == "N" ? 1 : writing.unit), plain.probe(1, force, analysis),
                  allowed * plain.value(1, force, analysis).scale)
          << force << analysis;
  }
  for (const int mode : {0, 1}) EXPECT_THAT(other.factor(mode, 3), near(plain.factor(mode, 3), 1e-4));
}

TEST(FrameProperties, ResultsDoNotDependOnHowTheFrameIsWritten) {
  const std::array<Writing, 5> writings{{{.turn = beam::rotation_matrix({1, -2, 0.5})},
                                         {.shift = {4e5, -5e6, 300}},
                                         {.unit = 1000},
                                         {.reversed = true},
                                         {.split = true}}};
  for (const int seed : {1, 2}) {
    const SolvedFrame plain(RandomFrame(seed, {}).text());
    for (std::size_t i = 0; i < writings.size(); ++i) {
      SCOPED_TRACE(fmt::format("seed {}, writing {}", seed, i));
      expect_same(plain, SolvedFrame(RandomFrame(seed, writings[i]).text()), writings[i]);
    }
  }
}

TEST(FrameProperties, ReactionsBalanceTheLoadsInForcesAndMoments) {
  for (const int seed : {3, 4, 5}) {
    const SolvedFrame solved(RandomFrame(seed, {}).text());
    for (int analysis = 0; analysis < 3; ++analysis) {
      const Snapshot& state = solved.analysis(analysis).state;
      Wrench sum = state.applied;
      for (const auto& [name, reaction] : state.reactions) sum += reaction.total;
      EXPECT_GT(state.applied.force.norm(), 100);
      EXPECT_LT(sum.force.norm() + sum.moment.norm(), 1e-8 * state.applied.force.norm()) << seed << " " << analysis;
    }
  }
}

}  // namespace
}  // namespace socle::frame
