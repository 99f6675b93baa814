#include <fmt/format.h>
#include <socle/plugin/writers/markup.h>
#include <socle/plugin/writers/vtk.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace socle::vtk {
namespace {

constexpr std::string_view base64_digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void append_base64(std::string_view bytes, std::string& text) {
  using Pair = std::array<char, 2>;
  static constexpr std::array<Pair, 4096> pairs = [] {
    std::array<Pair, 4096> all{};
    for (std::size_t bits = 0; bits < all.size(); ++bits)
      all[bits] = {base64_digits[bits >> 6], base64_digits[bits & 63]};
    return all;
  }();
  const std::size_t out = text.size();
  text.resize(out + (bytes.size() + 2) / 3 * 4);
  char* next = &text[out];
  const auto encode = [&next](const char* three) {
    const auto byte = [three](int k) { return std::uint32_t{static_cast<unsigned char>(three[k])}; };
    const std::uint32_t group = byte(0) << 16 | byte(1) << 8 | byte(2);
    std::memcpy(next, &pairs[group >> 12], 2);
    std::memcpy(next + 2, &pairs[group & 4095], 2);
    next += 4;
  };
  const std::size_t rest = bytes.size() % 3;
  for (std::size_t i = 0; i + 2 < bytes.size(); i += 3) encode(&bytes[i]);
  if (rest == 0) return;
  encode(std::string(bytes.substr(bytes.size() - rest)).append(2, '\0').data());
  std::fill(next - (3 - rest), next, '=');
}

std::string array_attributes(std::string_view type, std::string_view name, int components) {
  return fmt::format(R"(type="{}" Name="{}" NumberOfComponents="{}")", type, escaped(name), components);
}

/// The size in bytes, then the values, encoded as one.
template <class Number>
void append_array(const std::string& attributes, const std::vector<Number>& values, std::string& text) {
  const std::uint64_t size = values.size() * sizeof(Number);
  std::string bytes(reinterpret_cast<const char*>(&size), sizeof size);
  bytes.append(reinterpret_cast<const char*>(values.data()), size);
  text += fmt::format("<DataArray {} format=\"binary\">", attributes);
  append_base64(bytes, text);
  text += "</DataArray>\n";
}

std::vector<double> within_finite_range(std::vector<double> values) {
  double low = 0;
  double high = 0;
  for (const double value : values)
    if (std::isfinite(value)) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  for (double& value : values) value = std::clamp(value, low, high);
  return values;
}

std::string file_start(std::string_view type) {
  return fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"{}\" version=\"1.0\" byte_order=\"{}\" "
      "header_type=\"UInt64\">\n",
      type, std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian");
}

int corners_of(Piece::Cell cell) {
  if (cell == Piece::Cell::line) return 2;
  return cell == Piece::Cell::triangle ? 3 : 4;
}

}  // namespace

std::string grid(const Piece& piece, const CellFields& of_cells) {
  const int corners = corners_of(piece.cell);
  std::vector<std::int32_t> offsets(piece.connectivity.size() / corners);
  for (std::size_t i = 0; i < offsets.size(); ++i) offsets[i] = static_cast<std::int32_t>(i + 1) * corners;
  std::vector<double> coordinates;
  coordinates.reserve(3 * piece.points.size());
  for (const Vec3& point : piece.points) coordinates.insert(coordinates.end(), point.data(), point.data() + 3);

  std::size_t numbers = coordinates.size() + piece.connectivity.size();
  for (const auto& [name, field] : piece.fields) numbers += field.values.size() + 20;
  std::string text = file_start("UnstructuredGrid");
  text.reserve(11 * numbers + 6 * (2 + of_cells.size()) * offsets.size() + 1000);
  text += fmt::format("<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
                      piece.points.size(), offsets.size());
  append_array(array_attributes("Float64", "points", 3), coordinates, text);
  text += "</Points>\n<Cells>\n";
  append_array(array_attributes("Int32", "connectivity", 1), piece.connectivity, text);
  append_array(array_attributes("Int32", "offsets", 1), offsets, text);
  append_array(array_attributes("UInt8", "types", 1), std::vector(offsets.size(), piece.cell), text);
  text += "</Cells>\n<PointData Vectors=\"displacement\">\n";
  for (const auto& [name, field] : piece.fields) {
    if (field.values.size() != field.components * piece.points.size())
      throw std::logic_error(fmt::format("the field {} does not have a value for each point", name));
    append_array(array_attributes("Float64", name, field.components), within_finite_range(field.values), text);
  }
  text += "</PointData>\n<CellData>\n";
  for (const auto& [name, values] : of_cells) append_array(array_attributes("Int32", name, 1), values, text);
  text += "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  return text;
}

std::string parallel_grid(const Piece& piece, const std::vector<std::string>& files, const CellFields& of_cells) {
  std::string text = file_start("PUnstructuredGrid");
  text += fmt::format("<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints>\n<PDataArray {}/>\n</PPoints>\n",
                      array_attributes("Float64", "points", 3));
  text += "<PPointData Vectors=\"displacement\">\n";
  for (const auto& [name, field] : piece.fields)
    text += fmt::format("<PDataArray {}/>\n", array_attributes("Float64", name, field.components));
  text += "</PPointData>\n<PCellData>\n";
  for (const auto& [name, values] : of_cells)
    text += fmt::format("<PDataArray {}/>\n", array_attributes("Int32", name, 1));
  text += "</PCellData>\n";
  for (const std::string& file : files) text += fmt::format("<Piece Source=\"{}\"/>\n", escaped(file));
  return text + "</PUnstructuredGrid>\n</VTKFile>\n";
}

std::string collection(const std::vector<DataSet>& sets) {
  std::string text = file_start("Collection") + "<Collection>\n";
  for (const DataSet& set : sets)
    text += fmt::format("<DataSet timestep=\"{}\" part=\"{}\" name=\"{}\" file=\"{}\"/>\n", set.time, set.part,
                        escaped(set.name), escaped(set.file));
  return text + "</Collection>\n</VTKFile>\n";
}

}  // namespace socle::vtk
