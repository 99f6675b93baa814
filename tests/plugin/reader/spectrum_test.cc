#include <socle/tests/plugin/reader/attached.h>

namespace socle::samples {
namespace {

const std::string shaken_floor = floor_slab +
                                 "[[load]];on = 'floor';pressure = 1;"
                                 "[[analysis]];name = 'quake';type = 'spectrum';of = 'modes';direction = [1, 0, 0];";
const std::string its_modes = ";[[analysis]];name = 'modes';type = 'modal';g = 10;mass.default = 1";

TEST(Spreadsheet, EveryWayOfSavingGivesTheSameSpectrum) {
  const std::string shaken = "units = 'kN, m, s';" + shaken_floor + "spectrum.csv = 'file'" + its_modes;
  for (const char* text : {
           "period,acceleration\n0,2.5\n0.5,6.25\n",
           "0,2.5\r\n0.5,6.25",
           "0;2,5\n0,5;6,25\n",
           "\xEF\xBB\xBFZone 2, soil C\n\nT [s];Se(T) [m/s\u00B2]\n0;2,5\n0,5;6,25\n;\n",
           "Sa/g\tPeriod (sec)\n0.25\t0\n0.625\t0.5\n",
           "No.,T,Sa\n,s,g\n1,0,0.25\n2,0.5,0.625\n",
           "\"T (ms)\",\"a (cm/s^2)\"\n0,250\n500,625\n",
       }) {
    SCOPED_TRACE(text);
    const model::Model model = beside(shaken, text);
    EXPECT_THAT(model.analyses.at(0).spectrum->points, testing::ElementsAre(Vec2(0, 2.5), Vec2(0.5, 6.25)));
    EXPECT_THAT(model.warnings, testing::IsEmpty());
  }
}

TEST(Spreadsheet, ASpectrumInDoubtIsRefused) {
  const std::string tables = shaken_floor + "spectrum.csv = 'file'" + its_modes;
  expect_refusal_beside(tables, "T,Sa\n0,1\n2,1\n1,1\n", "file:4: the periods must ascend");
  expect_refusal_beside(tables, "T,Sa\n0,1\n2,\n", "file:3: a cell is empty");
  expect_refusal_beside(tables, "T,Sa\n0,1\n2,-1\n", "at least 0");
  expect_refusal_beside(tables, "T,Sd [m]\n0,1\n2,1\n", "of the acceleration is none of");
  expect_refusal_beside(tables, "T,Sa [cm/s2]\n0,1\n2,1\n", "name the model's units");
  expect_refusal_beside(tables, "f [Hz],Sa\n1,1\n2,1\n", "the columns period and acceleration");
  expect_refusal_beside(tables, "T,Sa\n0,1\n", "at least two points");
  expect_refusal_beside(shaken_floor + "spectrum = [[0, 1], [1, 1]];damping = 5" + its_modes, "", "damping");
}

}  // namespace
}  // namespace socle::samples
