"""Takes a spreadsheet host's request to its command. Excel and Calc both come this way."""

from xlsparing.commands import (
    clear,
    explain,
    export,
    finance,
    help_sheet,
    jobs,
    purchasing,
    refresh,
    requests,
    run,
    scenarios,
    selftest,
    share,
    show_sheets,
    templates,
)
from xlsparing.commands.message_box import describe_failure
from xlsparing.commands.replies import HostReply, Refused
from xlsparing.commands.requests import HostRequest


def perform(request: HostRequest) -> HostReply:
    """Do what is asked. Bad input, or a fault of our own, is a reply too and is never raised."""
    try:
        return _dispatch(request)
    except Exception as error:
        return Refused(describe_failure(error))


def _dispatch(request: HostRequest) -> HostReply:
    match request:
        case requests.NewTemplate():
            return templates.new_template(request)
        case requests.ImportData():
            return templates.import_data(request)
        case requests.OfferJobs():
            return jobs.offer_jobs(request)
        case requests.OfferOtherJobs():
            return jobs.offer_other_jobs(request)
        case requests.AnotherQuestion():
            return templates.another_question(request)
        case requests.RunWorkbook():
            return run.run_workbook(request)
        case requests.RefreshWorkbook():
            return refresh.refresh_workbook(request)
        case requests.ClearExample():
            return clear.clear_example(request)
        case requests.AddScenarios():
            return scenarios.add_scenarios(request)
        case requests.ExportResults():
            return export.export_results(request)
        case requests.PdfForFinance():
            return finance.pdf_for_finance(request)
        case requests.FileForPurchasing():
            return purchasing.file_for_purchasing(request)
        case requests.ShowAllSheets():
            return show_sheets.show_all_sheets(request)
        case requests.ShareWorkbook():
            return share.share_workbook(request)
        case requests.ExplainCell():
            return explain.explain_cell(request)
        case requests.ShowHelp():
            return help_sheet.show_help(request)
        case requests.ListSelfTest():
            return selftest.list_self_test(request)
        case requests.JudgeSelfTest():
            return selftest.judge_self_test(request)
