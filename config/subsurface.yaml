# Temperature series measured below the surface. README.md explains each key, and docs/methods/data.md the
# rule that chooses one for each stock. Add your own in a file of this name.
version: 1

series:
  kola:
    stocks: [cod-arct, had-arct]
    files: [kola/KOLA.RData]
    depth_m: [0, 200]
    columns:
      year: Year
      temperature: [jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec]
  iceland_survey:
    stocks: [cod-iceg, had-iceg]
    files: [iceland_hauls/STODVAR.rda]
    depth_m: [40, 100]
    months: [3]
    columns: {year: ar, month: man, lat: lat, lon: lon, depth: dypi, temperature: botnhiti}
  fair_isle:
    stocks: [cod-347d, had-34]
    files: [iroc/NWES_008_NSea_FairIsle_Timeseries.csv]
    depth_m: [0, 100]
    columns: &iroc {decimal_year: Decimal Year, temperature: Temperature °C}
  irish_sea_mooring:
    stocks: [codviia]
    files: [iroc/NWES_004_IrishSea_AFBI_38a_Temperature_Seabed_Timeseries.csv]
    depth_m: [90, 90] # the sea floor there, roughly
    columns: *iroc
  station_e1:
    stocks: [cod-7ek]
    files: [iroc/NWES_013_Plymouth_WCO_E1_Timeseries.csv]
    depth_m: [0, 40]
    columns: *iroc
  boknis_eck:
    stocks: [cod-2224]
    files: [boknis_eck/BoknisEck_1957-2014.tsv, boknis_eck_recent/BoknisEck_2015-2023.tab]
    depth_m: [1, 26]
    columns: {date: Date/Time, depth: "Depth water [m]", temperature: "Temp [°C]"}
  bornholm_basin: &baltic
    stocks: [cod-2532]
    files: [comita/DataBalticSea.txt]
    depth_m: [60, 60]
    months: [3, 4, 5] # The column's name says only "spring".
    columns: {year: Year, temperature: T_BB_60_spr}
  gotland_basin:
    <<: *baltic
    columns: {year: Year, temperature: T_GB_60_spr}
  nefsc_spring: &hauls
    stocks: [codgb, codgom, cod4x, hadgb, had4x5y]
    files: [trawl_hauls/haulInfo_course_Feb8_2017.RData]
    depth_m: [40, 100]
    months: [3, 4, 5]
    where: {region: [NEFSC_NEUSSpring]}
    columns: {year: yearsurv, month: month, lat: lat, lon: lon, depth: depth, temperature: bottemp}
  dfo_spring:
    <<: *hauls
    stocks: [cod4vsw, had4tvw]
    months: [2, 3, 4]
    where: {region: [DFO_ScotianShelfSpring]}
  dfo_summer:
    <<: *hauls
    stocks: [cod4vsw, cod4x, had4tvw, had4x5y]
    months: [6, 7, 8]
    where: {region: [DFO_ScotianShelfSummer]}
  southern_gulf: &gulf
    stocks: [cod4tvn]
    files: [gslea/EA.data.rda]
    depth_m: [0, 200] # the sea floor, in a season that is not stated
    where: {variable: [t.shallow], EAR: [5]}
    columns: {year: year, temperature: value}
  northern_gulf:
    <<: *gulf
    stocks: [cod3pn4rs]
    where: {variable: [t.shallow], EAR: [1, 2, 3]}
  grand_banks_3no: &kriged
    stocks: [cod3no]
    files: [grand_banks/temp_mat.RData, grand_banks/temp_yr.RData, grand_banks/spatial_list.RData]
    depth_m: [40, 730] # the sea floor, at all depths of the survey
    months: [4, 5, 6]
    knots_northing_km: [0, 5094] # 46°N, in UTM zone 22, divides 3NO from 3L.
  grand_banks_3l:
    <<: *kriged
    stocks: [cod2j3kl]
    knots_northing_km: [5094, 10000]
