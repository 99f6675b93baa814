#include <fmt/format.h>
#include <socle/problems/model/envelope.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

namespace socle {
namespace {

/// Geometry, directions and ratios, whose extremes mean nothing.
const std::set<std::string, std::less<>> not_enveloped{"m1_angle",  "angle1",           "length",
                                                       "perimeter", "subgrade_modulus", "z"};
/// Fields that are the same in every analysis.
const std::set<std::string, std::less<>> geometric_fields{"body", "station", "radius", "diameter"};

void widen(Extremes& extremes, const Value& value, int analysis) {
  if (std::isinf(extremes.max.value.value)) return;
  if (std::isinf(value.value) || value.value > extremes.max.value.value) extremes.max = {value, analysis};
  if (std::isinf(value.value) || value.value < extremes.min.value.value) extremes.min = {value, analysis};
}

EnvelopeResult envelope_of(const model::Model& model, const model::Envelope& envelope, const Results& results) {
  EnvelopeResult result{envelope.name};
  std::map<std::tuple<std::string, std::string, std::string, int>, std::size_t> known;
  for (const int analysis : envelope.analyses) {
    if (results.analyses[analysis].failure)
      return {envelope.name, fmt::format("its analysis \"{}\" has no answer", model.analyses[analysis].name)};
    include_peaks(results.analyses[analysis].state.peaks, analysis, result.peaks);
    for (const Row& row : rows_of(model, results.analyses[analysis].state)) {
      const RowPlace& place = row.place;
      const auto found = known.try_emplace({place.group, place.name, place.list, place.index}, result.rows.size());
      if (found.second) result.rows.push_back({place});
      std::vector<Extremes>& values = result.rows[found.first->second].values;
      for (const auto& entry : row.values.entries) {
        if (not_enveloped.contains(entry.first)) continue;
        if (const auto old = std::ranges::find(values, entry.first, &Extremes::quantity); old != values.end())
          widen(*old, entry.second, analysis);
        else
          values.push_back({entry.first, {entry.second, analysis}, {entry.second, analysis}});
      }
    }
  }
  result.has_fields = std::ranges::all_of(envelope.analyses, [&](int analysis) {
    return results.analyses[analysis].unknowns == results.analyses[envelope.analyses.front()].unknowns;
  });
  return result;
}

void widen_field(Piece& piece, const std::string& name, const Piece::Field& field, int component, int position) {
  for (const int sign : {1, -1}) {
    const std::string bound = name + (sign > 0 ? "_max" : "_min");
    std::vector<double>& values = piece.fields[bound].values;
    std::vector<double>& by = piece.fields[bound + "_by"].values;
    values.resize(piece.points.size(), -sign * model::rigid);
    by.resize(piece.points.size(), position + 1);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double value = field.values[i * field.components + component];
      if (sign * value > sign * values[i] || (value == values[i] && position + 1 < by[i])) {
        values[i] = value;
        by[i] = position + 1;
      }
    }
  }
}

}  // namespace

void include_peaks(const std::vector<BodyPeaks>& peaks, int analysis, std::vector<BodyPeaks>& all) {
  // Every state of a model has the same bodies.
  for (std::size_t i = all.size(); i < peaks.size(); ++i) all.push_back({peaks[i].name, peaks[i].kind});
  for (std::size_t i = 0; i < peaks.size(); ++i)
    for (FieldPeaks field : peaks[i].fields) {
      field.max.analysis = field.min.analysis = analysis;
      const auto known = std::ranges::find(all[i].fields, field.quantity, &FieldPeaks::quantity);
      if (known == all[i].fields.end()) {
        all[i].fields.push_back(std::move(field));
        continue;
      }
      if (field.max.value.value > known->max.value.value) known->max = field.max;
      if (field.min.value.value < known->min.value.value) known->min = field.min;
    }
}

std::vector<EnvelopeResult> envelopes_of(const model::Model& model, const Results& results) {
  std::vector<EnvelopeResult> all;
  all.reserve(model.envelopes.size());
  for (const model::Envelope& envelope : model.envelopes) all.push_back(envelope_of(model, envelope, results));
  return all;
}

void PictureEnvelope::include(const Picture& picture, int position) {
  for (const auto& [kind, given] : picture) {
    const auto [entry, is_new] = picture_.try_emplace(kind);
    Piece& piece = entry->second;
    if (is_new) {
      piece = {given.cell, given.points, given.connectivity};
      piece.fields["displacement"] = {3, std::vector<double>(3 * piece.points.size())};
    }
    if (piece.points != given.points) throw std::logic_error("the pictures of an envelope have different points");
    for (const auto& [name, field] : given.fields) {
      if (geometric_fields.contains(name))
        piece.fields[name] = field;
      else if (field.components == 1 && !not_enveloped.contains(name))
        widen_field(piece, name, field, 0, position);
      for (int axis = 0; axis < 3 && name == "displacement"; ++axis)
        widen_field(piece, std::string(model::dof_names[axis]), field, axis, position);
    }
  }
}

}  // namespace socle
