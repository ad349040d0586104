; CONFIG_BLOCK_START
; filament_settings_id = "Clear";"Black"
; filament_type = PETG;PLA
; machine_start_gcode = G28\nM109 S{nozzle_temperature[0]}
; nozzle_diameter = 0.4
; nozzle_temperature = 235,210
; printable_area = 0x0,180x0,180x170,0x170
; printer_model = Bambu Lab A1 mini
; CONFIG_BLOCK_END

G28
G1 X10 Y10 Z0.2 E1
