package query

import (
	"baberuth/core/analysis"
	"baberuth/core/fault"
	"baberuth/core/model"
	"baberuth/core/record"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/work"
)

// catalogue lists what the library offers. Fields that begin with the same word are the columns of one table.
func catalogue(t *work.Task, given record.Record) record.Record {
	given.Allow(t)
	var models, keeps, methods, modelOfMethod, names, units []string
	for _, kind := range model.Catalogue() {
		models, keeps = append(models, kind.Name), append(keeps, kind.Keeps)
		for _, method := range kind.Methods {
			methods, modelOfMethod = append(methods, method.Name), append(modelOfMethod, kind.Name)
		}
	}
	for _, statistic := range statistics.Catalogue() {
		names, units = append(names, statistic.Name), append(units, string(statistic.Unit))
	}
	routine := make([]bool, len(fault.TopicNames))
	for i := range routine {
		routine[i] = fault.Topic(i + 1).IsRoutine()
	}
	return record.Record{
		record.Of("model", models...), record.Of("model_keeps", keeps...),
		record.Of("method", methods...), record.Of("method_model", modelOfMethod...),
		record.Of("statistic", names...), record.Of("statistic_unit", units...),
		record.Of("notice", fault.TopicNames...), record.Of("notice_is_routine", routine...),
		record.Of("test", analysis.Names()...), record.Of("option", sampler.OptionNames...),
	}
}
