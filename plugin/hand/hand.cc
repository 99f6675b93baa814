#include <socle/plugin/hand/hand.h>

#include <socle/plugin/hand/topics.h>
#include <socle/verification/closed_forms/errors.h>

#include <CLI/CLI.hpp>
#include <algorithm>

namespace socle {
namespace {

void declare_topic(CLI::App& app, const hand::Topic& topic) {
  CLI::App* command = app.add_subcommand(topic.name, topic.summary);
  for (const auto& flag : topic.flags) {
    CLI::Option* option = command->add_option("--" + flag.name)->description(flag.help)->type_name(flag.value);
    if (flag.repeats) option->take_all()->description(flag.help + "; may be repeated");
  }
  CLI::Option* csv = command->add_flag("--csv")->description("print CSV, with all digits");
  command->add_flag("--json")->description("print JSON, with all digits")->excludes(csv);
  command->footer("Example:\n  socle hand " + topic.name + " " + topic.example);
}

void run_topic(const hand::Topic& topic, const CLI::App& command, std::ostream& out, std::ostream& err) {
  std::map<std::string, std::vector<std::string>> given;
  for (const auto& flag : topic.flags) given[flag.name] = command.get_option("--" + flag.name)->results();
  const hand::Sheet sheet = topic.run(hand::Flags(std::move(given)));
  for (const std::string& warning : sheet.warnings) err << "warning: " << warning << '\n';
  if (command.count("--csv") > 0)
    write_csv(sheet, out);
  else if (command.count("--json") > 0)
    write_json(sheet, out);
  else
    write_table(sheet, out);
}

}  // namespace

int run_hand(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& err) {
  const std::vector<hand::Topic> topics{
      hand::cantilever_topic(),     hand::column_topic(),           hand::criterion_topic(),
      hand::frequency_topic(),      hand::coupled_walls_topic(),    hand::plate_topic(),
      hand::plate_buckling_topic(), hand::large_deflection_topic(), hand::flat_slab_topic(),
      hand::settlement_topic(),     hand::bonded_disc_topic(),      hand::lateral_pile_topic()};
  CLI::App app("Hand methods, in any consistent units. Each topic has its own --help, with an example.", "socle hand");
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(36);
  for (const hand::Topic& topic : topics) declare_topic(app, topic);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
    for (const hand::Topic& topic : topics)
      if (app.got_subcommand(topic.name)) {
        run_topic(topic, *app.get_subcommand(topic.name), out, err);
        return 0;
      }
    err << "socle hand: name a topic\n" << app.help();
  } catch (const CLI::Success&) {
    out << app.help();
    return 0;
  } catch (const CLI::ParseError& error) {
    err << "socle hand: " << error.what() << '\n' << app.help();
  } catch (const std::invalid_argument& error) {
    err << "socle hand: " << error.what() << '\n';
  } catch (const hand::Buckled& error) {
    err << "socle hand: " << error.what() << '\n';
    return 3;
  }
  return 2;
}

}  // namespace socle
