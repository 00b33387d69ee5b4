#include "io/files/gis/raster_file.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <mutex>
#include <set>
#include <sstream>

#include <cpl_string.h>
#include <fmt/core.h>
#include <gdal_utils.h>
#include <ogr_srs_api.h>

#include "io/base/text/file.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/units.hpp"
#include "io/files/gis/dynamic_loading.hpp"
#include "io/files/gis/projection.hpp"

namespace tocsin {
namespace {

using Affine = std::array<double, 6>;

Affine affine_of(GDALDatasetH dataset) {
  Affine affine{};
  GDAL(GDALGetGeoTransform)(dataset, affine.data());
  return affine;
}

Point size_of(GDALDatasetH dataset) {
  return {1.0 * GDAL(GDALGetRasterXSize)(dataset), 1.0 * GDAL(GDALGetRasterYSize)(dataset)};
}

GDALRasterBandH band_of(GDALDatasetH dataset) { return GDAL(GDALGetRasterBand)(dataset, 1); }

/// The metres in a unit such as "m", "ftUS", "Foot_US" or "metres above sea level".
std::optional<double> metres_in(const std::string& name) {
  std::string letters = lower_case(name);
  std::ranges::replace_if(
      letters, [](char c) { return c < 'a' || c > 'z'; }, ' ');
  std::istringstream stream(letters);
  std::set<std::string> words;
  for (std::string word; stream >> word;) words.insert(word);
  const auto has = [&](std::initializer_list<const char*> names) {
    return std::ranges::any_of(names, [&](const char* word) { return words.contains(word); });
  };
  if (has({"ftus", "usft", "sft", "footus", "feetus", "usfoot", "usfeet", "ussurveyfoot",
           "ussurveyfeet"}))
    return kUsFootM;
  if (has({"ft", "foot", "feet", "ift"})) return has({"us", "survey"}) ? kUsFootM : 0.3048;
  if (has({"m", "masl", "mamsl", "maod", "mahd"})) return 1;
  for (const auto& [symbol, prefix, metres] : {std::tuple("m", "", 1.0),
                                               {"dm", "deci", 0.1},
                                               {"cm", "centi", 0.01},
                                               {"mm", "milli", 0.001}}) {
    for (const char* stem : {"metre", "metres", "meter", "meters"}) {
      if (has({symbol}) || words.contains(std::string(prefix) + stem)) return metres;
    }
  }
  if (has({"inch", "inches"}) || trim(letters) == "in") return 0.0254;
  return std::nullopt;
}

/// A pixel function for GDAL. Its one argument lists the lowest and the highest true value, and
/// then the markers in rising order, each as the bits of a float.
CPLErr hide_values(void** sources, int /*count*/, void* data, int columns, int rows,
                   GDALDataType /*source_type*/, GDALDataType type, int pixel_bytes, int row_bytes,
                   CSLConstList arguments) {
  std::vector<float> listed;
  std::istringstream words(GDAL(CSLFetchNameValueDef)(arguments, "values", ""));
  for (std::uint32_t bits = 0; words >> bits;)
    std::memcpy(&listed.emplace_back(), &bits, sizeof bits);
  if (listed.size() < 2) return CE_Failure;
  const auto copy_words = GDAL(GDALCopyWords);
  for (std::size_t row = 0; row < static_cast<std::size_t>(rows); ++row) {
    float* values = static_cast<float*>(sources[0]) + row * columns;
    for (float* value = values; value != values + columns; ++value) {
      if (!(*value >= listed[0] && *value <= listed[1]) ||
          std::binary_search(listed.begin() + 2, listed.end(), *value))
        *value = NAN;
    }
    copy_words(values, GDT_Float32, sizeof(float),
               static_cast<char*>(data) + static_cast<std::ptrdiff_t>(row) * row_bytes, type,
               pixel_bytes, columns);
  }
  return CE_None;
}

/// A view of the first band with NaN for `hidden`, which is as `hide_values` takes it. Resampling
/// would blend a marker with true heights, so the markers must go first.
gis::Handle filtered(GDALDatasetH dataset, const std::vector<float>& hidden) {
  static const CPLErr registered =
      GDAL(GDALAddDerivedBandPixelFuncWithArgs)("tocsin_hide", hide_values, nullptr);
  if (registered != CE_None) return gis::dataset(nullptr);
  std::string values;
  for (const float value : hidden) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    values += fmt::format("{} ", bits);
  }
  char* escaped = GDAL(CPLEscapeString)(GDAL(GDALGetDescription)(dataset), -1, CPLES_XML);
  const std::string file = escaped;
  GDAL(VSIFree)(escaped);
  const Affine a = affine_of(dataset);
  const bool masked = (GDAL(GDALGetMaskFlags)(band_of(dataset)) & GMF_PER_DATASET) != 0;
  const std::string xml = fmt::format(
      R"(<VRTDataset rasterXSize="{0:.0f}" rasterYSize="{1:.0f}">
<GeoTransform>{2},{3},{4},{5},{6},{7}</GeoTransform>
<VRTRasterBand dataType="Float32" band="1" subClass="VRTDerivedRasterBand">
<NoDataValue>nan</NoDataValue><SourceTransferType>Float32</SourceTransferType>
<PixelFunctionType>tocsin_hide</PixelFunctionType><PixelFunctionArguments values="{8}"/>
<{9}><SourceFilename>{10}</SourceFilename><SourceBand>1</SourceBand>{11}</{9}>
</VRTRasterBand></VRTDataset>)",
      size_of(dataset).x, size_of(dataset).y, a[0], a[1], a[2], a[3], a[4], a[5], values,
      masked ? "ComplexSource" : "SimpleSource", file,
      masked ? "<UseMaskBand>true</UseMaskBand>" : "");
  return gis::dataset(GDAL(GDALOpenEx)(xml.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
}

}  // namespace

RasterFile::RasterFile(std::filesystem::path file)
    : file_(std::move(file)),
      dataset_(gis::open_dataset(file_, GDAL_OF_RASTER, "a mesh or a raster")) {
  void* dataset = dataset_.get();
  const Point size = size_of(dataset);
  if (GDAL(GDALGetRasterCount)(dataset) == 0)
    refuse_file(file_, "it holds no single raster; extract one with gdal_translate");
  if (size.x * size.y > kMaxPixels)
    refuse_file(file_, fmt::format("it has {} by {} pixels, past the limit of {:.0f}", size.x,
                                   size.y, kMaxPixels));
  if (Affine affine{}; GDAL(GDALGetGeoTransform)(dataset, affine.data()) != CE_None)
    refuse_file(file_, "it does not say where it lies, nor how large its pixels are");
  // Reading the last pixel finds a truncated file. An ASCII grid's size is checked first, because
  // GDAL would search the file again for each missing row.
  const std::string driver = GDAL(GDALGetDriverShortName)(GDAL(GDALGetDatasetDriver)(dataset));
  float last = 0;
  if ((driver == "AAIGrid" && 2 * size.x * size.y > static_cast<double>(file_size(file_))) ||
      GDAL(GDALRasterIO)(band_of(dataset), GF_Read, static_cast<int>(size.x) - 1,
                         static_cast<int>(size.y) - 1, 1, 1, &last, 1, 1, GDT_Float32, 0,
                         0) != CE_None) {
    refuse_file(file_, fmt::format("it is cut off or damaged: its header promises {} by {} pixels",
                                   size.x, size.y));
  }
  crs_ = gis::crs_name(GDAL(GDALGetSpatialRef)(dataset));
}

Point RasterFile::middle() const {
  const Affine a = affine_of(dataset_.get());
  const Point half = 0.5 * size_of(dataset_.get());
  return {a[0] + a[1] * half.x + a[2] * half.y, a[3] + a[4] * half.x + a[5] * half.y};
}

bool RasterFile::looks_like_degrees() const {
  const Affine a = affine_of(dataset_.get());
  return std::abs(a[1]) < 0.004 && Box{{-180, -90}, {360, 90}}.holds({a[0], a[3]}) &&
         std::hypot(a[0], a[3]) > 5;
}

std::string RasterFile::unit_name() const {
  const std::string name(trim(GDAL(GDALGetRasterUnitType)(band_of(dataset_.get()))));
  const std::set<std::string> no_unit{"unknown", "unspecified", "undefined", "none", "-"};
  return no_unit.contains(lower_case(name)) ? "" : name;
}

std::optional<double> RasterFile::height_unit_m() const {
  if (const std::string name = unit_name(); !name.empty()) return metres_in(name);
  const gis::Handle crs = gis::reference(crs_);
  if (crs && GDAL(OSRIsCompound)(crs.get()) != 0)
    return GDAL(OSRGetTargetLinearUnits)(crs.get(), "VERT_CS", nullptr);
  if (crs && GDAL(OSRIsProjected)(crs.get()) != 0 &&
      GDAL(OSRGetLinearUnits)(crs.get(), nullptr) != 1)
    return std::nullopt;
  return 1;
}

std::vector<HeightMarker> RasterFile::hide_false_heights(double pixel_m, double unit_m,
                                                         std::array<double, 2> valid_m) {
  GDALRasterBandH band = band_of(dataset_.get());
  const double scale = GDAL(GDALGetRasterScale)(band, nullptr);
  const double offset = GDAL(GDALGetRasterOffset)(band, nullptr);
  const auto in_file = [&](double height_m) {
    return static_cast<float>((height_m / unit_m - offset) / scale);
  };
  std::vector<float> hidden{in_file(valid_m[0]), in_file(valid_m[1])};
  std::ranges::sort(hidden);
  int declared = 0;
  if (const double no_data = GDAL(GDALGetRasterNoDataValue)(band, &declared);
      declared != 0 && no_data >= hidden[0] && no_data <= hidden[1])
    hidden.push_back(static_cast<float>(no_data));
  const auto filter = [&] {
    std::sort(hidden.begin() + 2, hidden.end());
    gis::Handle view = filtered(dataset_.get(), hidden);
    if (!view) refuse_file(file_, "cannot be read: " + gis::last_error());
    filtered_ = std::move(view);
  };
  filter();

  const int columns = GDAL(GDALGetRasterXSize)(dataset_.get());
  const auto read_rows = [&](int first, int count, float* values) {
    if (GDAL(GDALRasterIO)(band_of(filtered_.get()), GF_Read, 0, first, columns, count, values,
                           columns, count, GDT_Float32, 0, 0) != CE_None)
      refuse_file(file_, "cannot be read: " + gis::last_error());
  };
  std::vector<HeightMarker> markers =
      find_height_markers({columns, GDAL(GDALGetRasterYSize)(dataset_.get()), read_rows}, pixel_m,
                          std::abs(scale) * unit_m);
  for (const HeightMarker& marker : markers) hidden.push_back(marker.value);
  if (!markers.empty()) filter();
  return markers;
}

std::shared_ptr<void> RasterFile::warp(std::vector<std::string> options,
                                       const std::string& crs) const {
  if (!crs_.empty() && !crs.empty())
    options.insert(options.end(), {"-s_srs", crs_, "-t_srs", crs, "-novshiftgrid", "-et", "0.01"});
  const std::unique_ptr<GDALWarpAppOptions, void (*)(GDALWarpAppOptions*)> parsed(
      GDAL(GDALWarpAppOptionsNew)(gis::c_string_list(options).data(), nullptr),
      GDAL(GDALWarpAppOptionsFree));
  GDALDatasetH source = filtered_ ? filtered_.get() : dataset_.get();
  gis::Handle warped = gis::dataset(
      parsed ? GDAL(GDALWarp)("", nullptr, 1, &source, parsed.get(), nullptr) : nullptr);
  if (!warped) refuse_file(file_, "cannot be read: " + gis::last_error());
  return warped;
}

PixelGrid RasterFile::grid_in(const std::string& crs) const {
  const auto warped = warp({"-of", "VRT"}, crs);
  const Affine a = affine_of(warped.get());
  const Point size = size_of(warped.get());
  const Box box = Box{}.with({a[0], a[3]}).with({a[0] + a[1] * size.x, a[3] + a[5] * size.y});
  const double pixel_m = std::min(std::abs(a[1]), std::abs(a[5]));
  if (!(pixel_m > 1e-5 && length(box.high - box.low) < 1e7))
    refuse_file(file_, "its size on the ground makes no sense; check terrain.crs");
  return PixelGrid::over(box, pixel_m);
}

PixelGrid RasterFile::grid_over(Box box, const std::string& crs) const {
  const Affine a = affine_of(dataset_.get());
  const Projection to_own(crs_.empty() ? "" : crs, crs.empty() ? "" : crs_);
  const Point middle = midpoint({box.low, box.high});
  const auto pixel_along = [&](Point step) {
    const Point own = to_own(middle + step) - to_own(middle);
    return 1 / std::hypot(own.x / std::hypot(a[1], a[4]), own.y / std::hypot(a[2], a[5]));
  };
  const double pixel_m = std::min(pixel_along({1, 0}), pixel_along({0, 1}));
  if (!(pixel_m > 1e-5 && pixel_m < 1e7))
    refuse_file(file_, "its size on the ground makes no sense; check its coordinate system");
  if (length(to_own(middle) - middle) > 1e-3 || a[2] != 0 ||
      std::abs(std::abs(a[5] / a[1]) - 1) > 1e-9)
    return PixelGrid::over(box, pixel_m / 3);
  const double own_m = std::abs(a[1]);
  const Point origin{a[0], a[3]};
  const Point first = 1 / own_m * (box.low - origin);
  const Point whole{std::floor(first.x + 1e-6), std::floor(first.y + 1e-6)};
  return PixelGrid::over({origin + own_m * whole, box.high}, own_m);
}

Raster RasterFile::read(const PixelGrid& grid, const std::string& crs, double factor) const {
  return resample(grid, crs, "bilinear", factor);
}

Raster RasterFile::read_nearest(const PixelGrid& grid, const std::string& crs) const {
  return resample(grid, crs, "near", 1);
}

Raster RasterFile::resample(const PixelGrid& grid, const std::string& crs, const char* method,
                            double factor) const {
  static std::mutex one_reader;
  const std::lock_guard lock(one_reader);
  const auto text = [](double number) { return fmt::format("{}", number); };
  const auto [low, high] = grid.extent();
  std::vector<std::string> options{
      "-of",          "MEM",        "-ot",        "Float32", "-r",
      method,         "-dstnodata", "nan",        "-te",     text(low.x),
      text(low.y),    text(high.x), text(high.y), "-ts",     text(grid.columns),
      text(grid.rows)};
  GDALRasterBandH band = band_of(dataset_.get());
  // An overview may have been made by averaging classes.
  if (method == std::string_view("near")) options.insert(options.end(), {"-ovr", "NONE"});
  const auto warped = warp(options, crs);

  Raster raster(grid);
  const int row_bytes = grid.columns * static_cast<int>(sizeof(float));
  if (GDAL(GDALRasterIO)(band_of(warped.get()), GF_Read, 0, 0, grid.columns, grid.rows,
                         &raster.values[grid.size() - grid.columns], grid.columns, grid.rows,
                         GDT_Float32, 0, -row_bytes) != CE_None) {
    refuse_file(file_, "cannot be read: " + gis::last_error());
  }
  const double scale = GDAL(GDALGetRasterScale)(band, nullptr);
  const double offset = GDAL(GDALGetRasterOffset)(band, nullptr);
  for (float& value : raster.values) value = static_cast<float>(factor * (value * scale + offset));
  return raster;
}

}  // namespace tocsin
