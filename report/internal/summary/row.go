package summary

// A Row is a cell's columns in the summary table. A figure that does not apply is NaN.
type Row struct {
	PolicyKind string `col:"policy_kind"`
	Days       int    `col:"days"`
	Unit       string `col:"unit"`
	Units      int    `col:"units"`

	Cost      float64 `col:"cost_per_parcel"`
	Low       float64 `col:"cost_per_parcel_lo"`
	High      float64 `col:"cost_per_parcel_hi"`
	Fixed     float64 `col:"fixed_per_parcel"`
	Operating float64 `col:"operating_per_parcel"`
	Emissions float64 `col:"emissions_per_parcel"`
	Variance  float64 `col:"operational_variance"`
	Worst     float64 `col:"worst_days_cost_per_parcel"`

	Information     float64 `col:"value_of_information"`
	InformationLow  float64 `col:"value_of_information_lo"`
	InformationHigh float64 `col:"value_of_information_hi"`

	Difference     float64 `col:"above_cheapest"`
	DifferenceLow  float64 `col:"above_cheapest_lo"`
	DifferenceHigh float64 `col:"above_cheapest_hi"`
	MoreUnits      float64 `col:"more_units_needed"`

	CO2 float64 `col:"co2_g_per_parcel"`
	CO  float64 `col:"co_g_per_parcel"`
	NOx float64 `col:"nox_g_per_parcel"`
	PM  float64 `col:"pm_g_per_parcel"`
	Km  float64 `col:"km_per_parcel"`

	Served       float64 `col:"served_share"`
	Unserved     int     `col:"unserved_parcels"`
	Reasons      string  `col:"unserved_reasons"`
	Required     float64 `col:"required_served_share"`
	MeetsService bool    `col:"meets_service"`

	Wait       float64 `col:"mean_wait_s"`
	Vehicles   float64 `col:"vehicles_per_day"`
	Rented     float64 `col:"rented_per_day"`
	LoadFactor float64 `col:"load_factor"`
	Start      float64 `col:"day_start_s"`
	End        float64 `col:"day_end_s"`
	Design     string  `col:"design"`

	OnTime        float64 `col:"on_time_share"`
	OnTimeLow     float64 `col:"on_time_share_lo"`
	OnTimeHigh    float64 `col:"on_time_share_hi"`
	BackByClosing float64 `col:"back_by_closing_share"`
	Overtime      float64 `col:"overtime_h_per_day"`
	FailedShare   float64 `col:"failed_attempt_share"`

	Disruptions    int     `col:"disruptions"`
	DisruptionCost float64 `col:"disruption_cost"`
	DisruptionLow  float64 `col:"disruption_cost_lo"`
	DisruptionHigh float64 `col:"disruption_cost_hi"`
	DisruptionLate float64 `col:"disruption_late_parcels"`
	DisruptionLost float64 `col:"disruption_lost_parcels"`
	RecoveryDays   float64 `col:"recovery_days"`

	KWh     float64 `col:"kwh_per_parcel"`
	GridCO2 float64 `col:"grid_co2_g_per_parcel"`
	GridCO  float64 `col:"grid_co_g_per_parcel"`
	GridNOx float64 `col:"grid_nox_g_per_parcel"`
	GridPM  float64 `col:"grid_pm_g_per_parcel"`
}
