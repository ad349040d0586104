//! The date and the time of day, for code that asks for them. They are in UTC, since the engine
//! knows no time zone.

use super::variables::Variables;
use crate::io::template::Value::{self, Whole};
use web_time::{SystemTime, UNIX_EPOCH};

const SECONDS_PER_DAY: i64 = 86_400;

pub fn set_now(variables: &mut Variables) {
    let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs());
    let fields = date_and_time(seconds as i64);
    for (name, value) in ["year", "month", "day", "hour", "minute", "second"].iter().zip(fields) {
        variables.set(name, Whole(value));
    }
    let [year, month, day, hour, minute, second] = fields;
    let stamp = format!("{year}{month:02}{day:02}-{hour:02}{minute:02}{second:02}");
    variables.set("timestamp", Value::text(&stamp));
}

/// From the year to the second, for a count of seconds since 1970 began.
fn date_and_time(seconds: i64) -> [i64; 6] {
    let mut days = seconds / SECONDS_PER_DAY;
    let mut year = 1970;
    let mut month = 1;
    while days >= days_in(year, month) {
        days -= days_in(year, month);
        year += month / 12;
        month = month % 12 + 1;
    }
    [year, month, days + 1, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60]
}

fn days_in(year: i64, month: i64) -> i64 {
    let is_leap_year = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    match month {
        2 => 28 + i64::from(is_leap_year),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[test]
fn seconds_since_1970_give_the_dates_of_the_calendar() {
    assert_eq!(date_and_time(0), [1970, 1, 1, 0, 0, 0]);
    assert_eq!(date_and_time(951_868_799), [2000, 2, 29, 23, 59, 59]);
    assert_eq!(date_and_time(i32::MAX.into()), [2038, 1, 19, 3, 14, 7]);
}
