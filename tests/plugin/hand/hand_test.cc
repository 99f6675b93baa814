#include <socle/plugin/hand/hand.h>

#include <gmock/gmock.h>

#include <cmath>
#include <iomanip>
#include <numbers>
#include <sstream>

namespace socle {
namespace {

using testing::HasSubstr;

struct HandRun {
  int status;
  std::string out, err;

  explicit HandRun(const std::string& command) {
    std::istringstream words(command);
    std::vector<std::string> arguments;
    for (std::string word; words >> std::quoted(word);) arguments.push_back(word);
    std::ostringstream out_stream;
    std::ostringstream err_stream;
    status = run_hand(arguments, out_stream, err_stream);
    out = out_stream.str();
    err = err_stream.str();
  }
};

/// The first value of that name in the command's JSON.
double hand_value(const std::string& command, const std::string& name) {
  const HandRun run(command + " --json");
  EXPECT_EQ(run.status, 0) << run.err;
  return std::stod(run.out.substr(run.out.find('"' + name + "\":") + name.size() + 3));
}

// A uniform cantilever has omega^2 = 12 and 162 / 13 by these methods, where 12.362 is exact. One mass makes both
// exact.
TEST(HandCommand, DunkerleyAndRayleighBoundTheFrequency) {
  const auto square = [](const std::string& flags, const std::string& name) {
    return std::pow(2 * std::numbers::pi * hand_value("frequency " + flags, name), 2);
  };
  EXPECT_NEAR(square("--length 1 --EI 1 --mass 1", "dunkerley"), 12, 1e-8);
  EXPECT_NEAR(square("--length 1 --EI 1 --mass 1", "rayleigh"), 162.0 / 13, 1e-8);
  for (const char* name : {"dunkerley", "rayleigh"})
    EXPECT_NEAR(square("--length 3 --EI 4 --GA 5 --base-spring 8 --point-mass 3@2", name),
                1 / (3 * (8.0 / 12 + 2.0 / 5 + 4.0 / 8)), 1e-9);
  EXPECT_THAT(HandRun("frequency --length 1 --EI 1").err, HasSubstr("--mass"));
}

// In incompressible ground the bond changes nothing vertically, and the disc sways by 3 H / (16 mu R). The other values
// are those of continuum finite elements.
TEST(HandCommand, ABondedDiscAndALateralPile) {
  EXPECT_NEAR(hand_value("bonded-disc --radius 2 --E 3 --nu 0.5 --force 1", "settlement"), 0.75 / 12, 1e-12);
  EXPECT_NEAR(hand_value("bonded-disc --radius 2 --E 3 --nu 0.5 --shear 1", "sway"), 3.0 / 32, 1e-12);
  EXPECT_NEAR(hand_value("bonded-disc --radius 5 --E 3e4 --nu 0.2 --shear 1000", "tilt"), 1.12815e-4, 1e-9);
  const std::string pile = "lateral-pile --diameter 0.8 --pile-E 30e6 --E 3e4 --nu 0.3 --shear 100 --length ";
  EXPECT_NEAR(hand_value(pile + "20", "sway") / 1.6111e-3, 1, 0.02);
  EXPECT_NEAR(hand_value(pile + "20", "tilt") / 5.0053e-4, 1, 0.02);
  EXPECT_NEAR(hand_value(pile + "20", "max_moment") / 68.24, 1, 0.05);
  const HandRun stub(pile + "5");
  EXPECT_THAT(stub.out + stub.err, HasSubstr("shorter than its critical length"));
}

TEST(HandCommand, EachHelpHasAnExampleThatRuns) {
  for (const std::string topic :
       {"cantilever", "column", "criterion", "frequency", "coupled-walls", "plate", "plate-buckling",
        "large-deflection", "flat-slab", "settlement", "bonded-disc", "lateral-pile"}) {
    EXPECT_THAT(HandRun("--help").out, HasSubstr(topic));
    const HandRun help(topic + " --help");
    EXPECT_EQ(help.status, 0);
    const std::string lead = "Example:\n  socle hand ";
    ASSERT_THAT(help.out, HasSubstr(lead + topic));
    const HandRun example(help.out.substr(help.out.find(lead) + lead.size()));
    EXPECT_EQ(example.status, 0) << example.err;
    EXPECT_THAT(example.out, testing::ContainsRegex("[0-9]\\.[0-9]"));
  }
}

TEST(HandCommand, PlatesThatBuckleOrStretchSayWhereTheirRangeEnds) {
  EXPECT_NEAR(hand_value("plate-buckling --size 2,1 --D 1 --nu 0.3", "critical"), 4 * std::pow(std::numbers::pi, 2),
              1e-9);
  EXPECT_THAT(HandRun("plate-buckling --size 1 --E 1 --nu 0.3 --thickness 0.1").err, HasSubstr("thicker"));
  EXPECT_THAT(HandRun("plate-buckling --size 1 --D 1 --nu 0.3 --edges clamped --across 1").err,
              HasSubstr("needs hinged"));
  const std::string sheet = "large-deflection --E 1 --nu 0.3 --thickness 1 ";
  EXPECT_EQ(HandRun(sheet + "--radius 1 --pressure 1").err, "");
  EXPECT_THAT(HandRun(sheet + "--radius 1 --pressure 100").err, HasSubstr("1.5 times the thickness"));
  EXPECT_THAT(HandRun(sheet + "--size 1,3 --pressure 1").err, HasSubstr("1.5 times the other"));
  EXPECT_EQ(HandRun(sheet + "--size 1 --pressure 1 --in-plane free").status, 2);
}

// The values that verification/cases/walls/coupled-walls.toml sets beside the model.
TEST(HandCommand, CoupledWallsTakeEachLoadAndWarnOutsideTheirRange) {
  const std::string walls =
      "coupled-walls --storey-height 3 --piers 4,5 --opening 2 --lintel 0.6 --thickness 0.25 --E 3e7 --nu 0.2 "
      "--storeys ";
  EXPECT_NEAR(hand_value(walls + "12 --line 15", "top"), 0.0071543, 1e-7);
  EXPECT_NEAR(hand_value(walls + "12 --triangle 30 --at 1.2", "axial_force"), 1186.4, 0.1);
  EXPECT_NEAR(hand_value(walls + "12 --force 200 --at 12", "lintel_shear"), 61.445, 1e-3);
  EXPECT_EQ(HandRun(walls + "12 --line 15").err, "");
  EXPECT_THAT(HandRun(walls + "3 --line 15").err, HasSubstr("too few"));
  for (const char* bad : {"12", "2.5 --line 1", "12 --line 1 --at 40", "12 --line 1 --joint -1"})
    EXPECT_EQ(HandRun(walls + bad).status, 2) << bad;
}

// The references are those of the closed forms' own tests.
TEST(HandCommand, FlagsReachTheMethods) {
  const std::string storeys = " --force 100@20 --force 100@40 --force 100@60 --force 100";
  EXPECT_NEAR(hand_value("cantilever --length 80 --EI 1e8@40:80 --EI 4e8@0:40" + storeys, "top"), 0.107666666667,
              1e-12);
  EXPECT_NEAR(hand_value("cantilever --length 80 --EI x<L/2?1e8:4e8" + storeys, "top"), 0.325666666667, 1e-12);
  EXPECT_NEAR(hand_value("cantilever --length 2 --EI 1 --moment -3@1 --line -x@0:1", "base_moment"), -10.0 / 3, 1e-12);
  for (const std::string topic : {"cantilever", "column"})
    EXPECT_NEAR(hand_value(topic + " --length 2 --EI 12 --base-spring 20 --axial 3 --line 0.75", "top"), 0.826241751571,
                1e-11);
  EXPECT_NEAR(hand_value("column --length 2 --EI 12 --axial 3 --force 5@1.2", "H"), 0.565736142018, 1e-11);
  EXPECT_NEAR(hand_value("criterion --mu 0.3 --height 0.6 --beta 1e-4", "H"), 1.08000000125, 1e-11);
  EXPECT_NEAR(hand_value("criterion --length 2 --E 4 --I 3 --base-spring 20 --axial 3 --height 0.6 --depth 0.5 "
                         "--allowable-stress 5",
                         "allowable_top"),
              12.3585622550, 1e-10);
  EXPECT_NEAR(hand_value("plate --size 2,1 --edges free --E 12 --thickness 1 --nu 0 --pressure 3", "w"), 0.625, 1e-12);
  EXPECT_NEAR(hand_value("plate --radius 4 --edges clamped --D 1 --nu 0.3 --force 1", "w"), 1 / std::numbers::pi,
              1e-14);
  EXPECT_NEAR(hand_value("flat-slab --span 5 --column 0.5 --pressure 10 --D 1 --nu 0.2", "mx"), -49.0796667853, 1e-8);
  const std::string layered = "settlement --radius 1 --pressure 1 --layer 10,0.3,1 --layer 1,0.3";
  EXPECT_NEAR(hand_value(layered, "settlement"), 0.795434309519, 1e-11);
  EXPECT_NEAR(hand_value(layered, "layer_rule"), 1.20316688118, 1e-11);
  EXPECT_NEAR(hand_value("settlement --radius 2 --force 8 --E 1 --nu 0.5", "rigid_settlement"), 1.5, 1e-14);
}

TEST(HandCommand, WritesCsvAndNullForAnInfiniteValue) {
  EXPECT_EQ(HandRun("criterion --height uniform --ratio 0 --csv").out, "mu,height,beta,ratio,H\n0,null,0,0,0.5\n");
  const HandRun run("plate --size 1 --D 1 --nu 0.3 --force 1 --json");
  EXPECT_THAT(run.out, HasSubstr("\"mx\": null"));
  EXPECT_THAT(run.err, HasSubstr("infinite"));
}

TEST(HandCommand, RefusesBadInputWithItsCause) {
  for (const auto& [command, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "name a topic"},
           {"beam", "beam"},
           {"column --length 1", "--EI: is required"},
           {"column --length 1 --length 2 --EI 1", "--length"},
           {"column --length nan --EI 1", "--length: \"nan\" is not a finite number"},
           {"column --length 1 --EI 1 --force 1@2", "--force"},
           {"cantilever --length 2 --EI 1@0:1", "--EI: the stretches must cover"},
           {"cantilever --length 2 --EI 1-x", "EI at x"},
           {"cantilever --length 2 --EI 1 --line 2*y", "--line"},
           {"cantilever --length 2 --EI 1 --line 1,5", "--line"},
           {"cantilever --length 2 --EI 1 --line x=1?1:3", "assigns"},
           {"cantilever --length 2 --EI 1 --line 0.5<x<1?1:0", "&&"},
           {"criterion --beta 1 --ratio 0.5", "does not go with"},
           {"plate --size 1 --D 1 --nu 0.7 --pressure 1", "nu must"},
           {"plate --size 1 --D 1 --nu 0 --pressure 1 --over 0,0,2,1", "on the plate"},
           {"settlement --radius 1 --pressure 1 --layer 1,0.3 --layer 2,0.3", "only the last layer"}}) {
    const HandRun run(command);
    EXPECT_EQ(run.status, 2) << command;
    EXPECT_THAT(run.err, HasSubstr(cause));
    EXPECT_EQ(run.out, "");
  }
}

TEST(HandCommand, FindsAShortLoadInsideAFormula) {
  // Statics: 1000 on a length of 0.0002, at the height 1.2345.
  EXPECT_NEAR(hand_value("cantilever --length 10 --EI 1 --line abs(x-1.2345)<1e-4?1000:0", "base_moment"), 0.2469,
              1e-9);
}

TEST(HandCommand, ALoadAtOrAboveBucklingHasNoAnswer) {
  for (const char* command :
       {"cantilever --length 1 --EI 1 --weight 8", "column --length 1 --EI 1 --axial 2.5", "criterion --ratio 1"}) {
    const HandRun run(command);
    EXPECT_EQ(run.status, 3) << command;
    EXPECT_THAT(run.err, HasSubstr("buckling factor"));
  }
}

}  // namespace
}  // namespace socle
